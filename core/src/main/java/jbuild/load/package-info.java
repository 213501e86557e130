/** Finds a project, reads its build files, and knows when they must be read again. */
@NullMarked
package jbuild.load;

import org.jspecify.annotations.NullMarked;
