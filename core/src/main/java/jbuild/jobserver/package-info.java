/** Shares the slots with commands, and with a make above, through GNU Make's jobserver protocol. */
@NullMarked
package jbuild.jobserver;

import org.jspecify.annotations.NullMarked;
