/**
 * Keeps a project's state between processes: tables in an H2 file, a journal for the writes that
 * are not committed yet, and the lock that admits one process at a time.
 */
@NullMarked
package jbuild.store;

import org.jspecify.annotations.NullMarked;
