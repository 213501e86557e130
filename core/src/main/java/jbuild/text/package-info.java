/**
 * Small tools for text: templates with placeholders, hashes, durations, and the decoding of text
 * files.
 */
@NullMarked
package jbuild.text;

import org.jspecify.annotations.NullMarked;
