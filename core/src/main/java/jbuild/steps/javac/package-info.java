/** The javac step: compiling in this process, and what one module can see of another. */
@NullMarked
package jbuild.steps.javac;

import org.jspecify.annotations.NullMarked;
