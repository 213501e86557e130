/** The variables of a build: how each is declared, and how its value is worked out. */
@NullMarked
package jbuild.variables;

import org.jspecify.annotations.NullMarked;
