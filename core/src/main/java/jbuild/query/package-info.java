/**
 * Answers questions about the graph and changes nothing: {@code --why}, {@code --graph}, and which
 * rules match no file.
 */
@NullMarked
package jbuild.query;

import org.jspecify.annotations.NullMarked;
