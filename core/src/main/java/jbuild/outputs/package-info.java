/** The one place where jbuild removes or overwrites a project's files, and keeps copies of them. */
@NullMarked
package jbuild.outputs;

import org.jspecify.annotations.NullMarked;
