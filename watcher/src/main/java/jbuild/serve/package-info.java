/** A folder on a loopback port, with pages that reload when their files change. */
@NullMarked
package jbuild.serve;

import org.jspecify.annotations.NullMarked;
