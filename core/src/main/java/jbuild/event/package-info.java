/**
 * The events through which a build reports what happens. Every kind of output, from the dashboard
 * to JSON, is a listener for them.
 */
@NullMarked
package jbuild.event;

import org.jspecify.annotations.NullMarked;
