/** Commands: their quoting, their processes, and the depfiles that they write. */
@NullMarked
package jbuild.exec;

import org.jspecify.annotations.NullMarked;
