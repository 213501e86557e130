/**
 * A page's Markdown into HTML, with its links left open. It reads no file, so its results can be
 * kept.
 */
@NullMarked
package jbuild.site.markdown;

import org.jspecify.annotations.NullMarked;
