/** Results by content, and what a build asks of a cache's server or of a cluster. */
@NullMarked
package jbuild.cache;

import org.jspecify.annotations.NullMarked;
