/** Rules into jobs: which jobs there are, which files patterns see, and who owns which output. */
@NullMarked
package jbuild.rules;

import org.jspecify.annotations.NullMarked;
