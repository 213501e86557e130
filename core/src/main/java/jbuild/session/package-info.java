/** One open project: it takes changes, runs rounds, and reports the problems that they end with. */
@NullMarked
package jbuild.session;

import org.jspecify.annotations.NullMarked;
