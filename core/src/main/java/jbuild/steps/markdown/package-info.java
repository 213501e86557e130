/** The markdown step: front matter, lists of pages, links between them, and templates. */
@NullMarked
package jbuild.steps.markdown;

import org.jspecify.annotations.NullMarked;
