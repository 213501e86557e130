/**
 * The kinds of key in the dependency graph, and how each gets its value: files, listings,
 * variables, programs and the rest. Jobs and oracles are computed further up.
 */
@NullMarked
package jbuild.keys;

import org.jspecify.annotations.NullMarked;
