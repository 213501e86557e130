/**
 * Runs processes: finds their programs, starts them with or without strace, collects their output,
 * and ends them together with their children.
 */
@NullMarked
package jbuild.process;

import org.jspecify.annotations.NullMarked;
