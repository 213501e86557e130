/** Runs a build from a program or a test of one's own. Like {@code jbuild.api}, this is public. */
@NullMarked
package jbuild.embed;

import org.jspecify.annotations.NullMarked;
