/**
 * Prepares a job's outputs before it runs, and records afterwards what it made. This is the only
 * package that removes or overwrites a project's files, and it keeps a copy where it lacks proof
 * that a file can be made again.
 */
@NullMarked
package jbuild.outputs;

import org.jspecify.annotations.NullMarked;
