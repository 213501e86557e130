/** The markdown step: front matter, lists of pages, links between them, and templates. */
@NullMarked
package jbuild.markdown;

import org.jspecify.annotations.NullMarked;
