/** What outlives a process: tables in an H2 file, a journal in front of it, and their lock. */
@NullMarked
package jbuild.store;

import org.jspecify.annotations.NullMarked;
