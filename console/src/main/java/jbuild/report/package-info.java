/**
 * The output of {@code --list}, {@code --why}, {@code --graph}, {@code --profile} and {@code
 * --compdb}.
 */
@NullMarked
package jbuild.report;

import org.jspecify.annotations.NullMarked;
