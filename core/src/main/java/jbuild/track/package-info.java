/**
 * Finds out what a job read, from its depfile, its trace and its commands, and notices an input
 * that changed while the job ran.
 */
@NullMarked
package jbuild.track;

import org.jspecify.annotations.NullMarked;
