/** Parses Ninja's files: build.ninja, the files that it includes, and dyndep files. */
@NullMarked
package jbuild.ninja.syntax;

import org.jspecify.annotations.NullMarked;
