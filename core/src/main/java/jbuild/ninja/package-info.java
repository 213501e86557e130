/**
 * All that is special to building from a Ninja file: its targets, when an edge is out of date,
 * dyndep files, and how an edge's command is run.
 */
@NullMarked
package jbuild.ninja;

import org.jspecify.annotations.NullMarked;
