/** Names, patterns, and what the disk holds under them. */
@NullMarked
package jbuild.files;

import org.jspecify.annotations.NullMarked;
