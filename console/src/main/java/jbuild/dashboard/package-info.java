/**
 * The live view of a build on a terminal: progress, running jobs and errors, redrawn in place, and
 * the keys that control a watch.
 */
@NullMarked
package jbuild.dashboard;

import org.jspecify.annotations.NullMarked;
