/** Parses the Make-style dependency files that compilers write. */
@NullMarked
package jbuild.depfile;

import org.jspecify.annotations.NullMarked;
