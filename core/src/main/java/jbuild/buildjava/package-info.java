/** The API of Build.java, implemented on the rule model and on running jobs. */
@NullMarked
package jbuild.buildjava;

import org.jspecify.annotations.NullMarked;
