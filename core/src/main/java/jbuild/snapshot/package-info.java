/**
 * The file format of the snapshot: named sections of keyed entries, which are mapped into memory
 * and decoded only as they are used. Each package writes and reads its own sections.
 */
@NullMarked
package jbuild.snapshot;

import org.jspecify.annotations.NullMarked;
