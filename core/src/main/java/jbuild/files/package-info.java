/**
 * Names files, matches names against glob patterns, and reads from the disk the stamps, hashes and
 * listings by which changes are noticed.
 */
@NullMarked
package jbuild.files;

import org.jspecify.annotations.NullMarked;
