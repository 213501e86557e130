/** Keys, their traces, invalidation and scheduling. Knows nothing of files or processes. */
@NullMarked
package jbuild.graph;

import org.jspecify.annotations.NullMarked;
