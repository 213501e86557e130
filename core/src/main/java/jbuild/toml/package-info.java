/** The readers of build files, which all give the one model in {@code jbuild.rules}. */
@NullMarked
package jbuild.toml;

import org.jspecify.annotations.NullMarked;
