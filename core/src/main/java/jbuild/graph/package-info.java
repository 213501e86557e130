/**
 * The incremental engine. It keeps a graph of keys up to date: it records what each run depended
 * on, invalidates what a change affects, and schedules the work. It knows nothing of files or
 * processes.
 */
@NullMarked
package jbuild.graph;

import org.jspecify.annotations.NullMarked;
