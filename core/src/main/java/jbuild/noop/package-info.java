/**
 * Finds out that a command line has nothing to do without loading the graph: from a record that the
 * last such build left, or by asking a running watch.
 */
@NullMarked
package jbuild.noop;

import org.jspecify.annotations.NullMarked;
