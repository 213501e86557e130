/** The user's Java code: compiling it, loading it, and telling when a piece of it has changed. */
@NullMarked
package jbuild.buildjava.bytecode;

import org.jspecify.annotations.NullMarked;
