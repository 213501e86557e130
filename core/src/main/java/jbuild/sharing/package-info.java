/** Looks a job up in the cache, stores its result there, or has a cluster run it. */
@NullMarked
package jbuild.sharing;

import org.jspecify.annotations.NullMarked;
