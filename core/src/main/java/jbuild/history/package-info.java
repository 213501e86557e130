/**
 * Why each job ran, and what it printed. This is only shown: no decision of the build rests on it.
 */
@NullMarked
package jbuild.history;

import org.jspecify.annotations.NullMarked;
