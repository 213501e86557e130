/** One project from opening to closing: reads its build files, takes changes, and runs rounds. */
@NullMarked
package jbuild.session;

import org.jspecify.annotations.NullMarked;
