/** Turns file events into changes of a session, and runs a round after each. */
@NullMarked
package jbuild.watcher;

import org.jspecify.annotations.NullMarked;
