/**
 * The one job of {@code jbuild -x COMMAND}, which needs no build file: when it is skipped, what it
 * depends on, and when it is stopped and started again.
 */
@NullMarked
package jbuild.execjob;

import org.jspecify.annotations.NullMarked;
