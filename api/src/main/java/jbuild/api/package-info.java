/**
 * All that a Build.java sees. Wherever a method here takes a path as an {@code Object}, that is a
 * {@code String} relative to the project or a {@link java.nio.file.Path}; where it takes several,
 * lists and arrays of those will do too. Paths that it hands out are absolute.
 */
@NullMarked
package jbuild.api;

import org.jspecify.annotations.NullMarked;
