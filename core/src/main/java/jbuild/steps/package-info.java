/** The actions that a rule can have without any code of its own: commands, and built-in steps. */
@NullMarked
package jbuild.steps;

import org.jspecify.annotations.NullMarked;
