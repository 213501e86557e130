/**
 * The seam at which another module of jbuild adds a table to jbuild.toml. It is not a promise to
 * anyone else: such a module is packed with the program.
 */
@NullMarked
package jbuild.extension;

import org.jspecify.annotations.NullMarked;
