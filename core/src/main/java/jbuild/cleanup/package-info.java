/**
 * Decides which outputs are to go: those that no job makes any more (pruning), those that {@code
 * --clean} names, and what a killed build left behind.
 */
@NullMarked
package jbuild.cleanup;

import org.jspecify.annotations.NullMarked;
