/**
 * The jobs of jbuild.toml and Build.java: which inputs each needs, and how its action is run and
 * answered. Oracles are computed here too.
 */
@NullMarked
package jbuild.rulejobs;

import org.jspecify.annotations.NullMarked;
