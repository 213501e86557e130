/** Colours, numbers and untrusted text, made fit for a terminal. */
@NullMarked
package jbuild.print;

import org.jspecify.annotations.NullMarked;
