/**
 * Compiles and loads the Java build, and analyses its bytecode: to fingerprint each action, so that
 * an edit reruns only the jobs that it affects, and to tell what the code may read.
 */
@NullMarked
package jbuild.buildjava.bytecode;

import org.jspecify.annotations.NullMarked;
