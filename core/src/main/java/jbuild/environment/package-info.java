/** The environment variables and the home folder that jbuild was started with. */
@NullMarked
package jbuild.environment;

import org.jspecify.annotations.NullMarked;
