/** jbuild in Ninja's place: Ninja's command line, its lines and its exit codes. */
@NullMarked
package jbuild.console.ninja;

import org.jspecify.annotations.NullMarked;
