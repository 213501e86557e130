/** The one stream through which a build reports. Every kind of output is a listener on it. */
@NullMarked
package jbuild.event;

import org.jspecify.annotations.NullMarked;
