/**
 * Shares job results by content: the format of a cache's entries, the cache in a folder, and the
 * interfaces to cache servers and clusters, which the remote module implements.
 */
@NullMarked
package jbuild.cache;

import org.jspecify.annotations.NullMarked;
