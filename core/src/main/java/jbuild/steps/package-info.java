/**
 * The built-in steps, which a rule can name in place of a command. They see only what a user's own
 * action sees.
 */
@NullMarked
package jbuild.steps;

import org.jspecify.annotations.NullMarked;
