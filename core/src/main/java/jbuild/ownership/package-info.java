/** The stored table of the files that jbuild has made, and of which job made each. */
@NullMarked
package jbuild.ownership;

import org.jspecify.annotations.NullMarked;
