/** The kinds of key in the graph, and the names that they are stored under. */
@NullMarked
package jbuild.keys;

import org.jspecify.annotations.NullMarked;
