/** Reads and writes Ninja's own state: .ninja_log and .ninja_deps. */
@NullMarked
package jbuild.ninja.log;

import org.jspecify.annotations.NullMarked;
