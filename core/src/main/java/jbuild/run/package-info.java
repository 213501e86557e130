/**
 * Takes one job from "must run" to "recorded", in the same way for rules, tasks and Ninja's edges.
 * A dry run is another runner.
 */
@NullMarked
package jbuild.run;

import org.jspecify.annotations.NullMarked;
