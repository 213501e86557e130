/**
 * Builds and checks rules. jbuild.toml, Build.java and Ninja files all declare theirs through this
 * package, so they accept and refuse the same things.
 */
@NullMarked
package jbuild.rulebuilder;

import org.jspecify.annotations.NullMarked;
