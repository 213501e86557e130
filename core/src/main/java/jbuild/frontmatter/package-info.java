/** Reads front matter and data files in YAML, TOML and JSON, and the dates in them. */
@NullMarked
package jbuild.frontmatter;

import org.jspecify.annotations.NullMarked;
