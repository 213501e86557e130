/** What a job read, as its stamps, its depfile and its trace show it. */
@NullMarked
package jbuild.track;

import org.jspecify.annotations.NullMarked;
