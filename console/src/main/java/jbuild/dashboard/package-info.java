/** The live view of a build on a terminal, and its keys. */
@NullMarked
package jbuild.dashboard;

import org.jspecify.annotations.NullMarked;
