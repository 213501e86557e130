/** Reads Ninja's files: build.ninja and those that it includes, and dyndep files. */
@NullMarked
package jbuild.ninja;

import org.jspecify.annotations.NullMarked;
