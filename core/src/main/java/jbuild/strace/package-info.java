/** Reads strace's log, and works out what a command did with each file. */
@NullMarked
package jbuild.strace;

import org.jspecify.annotations.NullMarked;
