/** The command line, and the listeners that show a build to people and to programs. */
@NullMarked
package jbuild.console;

import org.jspecify.annotations.NullMarked;
