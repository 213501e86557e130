/**
 * The command line: it parses flags, carries out what they ask for, and prints the events of the
 * build as text or as JSON.
 */
@NullMarked
package jbuild.console;

import org.jspecify.annotations.NullMarked;
