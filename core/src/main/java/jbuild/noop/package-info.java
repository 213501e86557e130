/**
 * Asks a running watch whether a command line has nothing to do, so that the project need not be
 * opened.
 */
@NullMarked
package jbuild.noop;

import org.jspecify.annotations.NullMarked;
