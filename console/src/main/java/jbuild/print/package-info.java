/**
 * Formatting that all output shares: colours, counts, JSON, and the escaping of text that could
 * control a terminal.
 */
@NullMarked
package jbuild.print;

import org.jspecify.annotations.NullMarked;
