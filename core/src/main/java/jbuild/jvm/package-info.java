/** What this Java process has: its threads, its heap, its jar, and its compiler's files. */
@NullMarked
package jbuild.jvm;

import org.jspecify.annotations.NullMarked;
