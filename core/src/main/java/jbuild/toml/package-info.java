/** Reads jbuild.toml. */
@NullMarked
package jbuild.toml;

import org.jspecify.annotations.NullMarked;
