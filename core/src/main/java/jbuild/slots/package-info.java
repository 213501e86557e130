/** The places in which work runs: how many there are, what else work claims, and the threads. */
@NullMarked
package jbuild.slots;

import org.jspecify.annotations.NullMarked;
