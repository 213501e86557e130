/** A step of the build of jbuild itself, which is not part of the program. */
@NullMarked
package jbuild.packaging;

import org.jspecify.annotations.NullMarked;
