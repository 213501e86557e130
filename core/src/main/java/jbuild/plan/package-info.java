/**
 * Turns rules into jobs: which jobs exist, which job makes each output, and which files a pattern
 * matches.
 */
@NullMarked
package jbuild.plan;

import org.jspecify.annotations.NullMarked;
