/** Parses and quotes shell commands, and finds the programs that they name. It runs nothing. */
@NullMarked
package jbuild.shell;

import org.jspecify.annotations.NullMarked;
