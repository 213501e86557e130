/**
 * Helpers that concern the Java process itself: daemon threads, limits that follow from the heap's
 * size, packed resources, and in-memory sources for the compiler.
 */
@NullMarked
package jbuild.jvm;

import org.jspecify.annotations.NullMarked;
