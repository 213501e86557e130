/**
 * What a rule's jobs do, and all that such an action may see of the build while it runs. Shell
 * commands, built-in steps and actions in Java all work through these interfaces.
 */
@NullMarked
package jbuild.action;

import org.jspecify.annotations.NullMarked;
