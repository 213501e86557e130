/** Compiles Mustache templates, and names the place of a mistake in one. */
@NullMarked
package jbuild.mustache;

import org.jspecify.annotations.NullMarked;
