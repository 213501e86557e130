/** Each kind of key as a computation for the engine, and the care of a job's files. */
@NullMarked
package jbuild.jobs;

import org.jspecify.annotations.NullMarked;
