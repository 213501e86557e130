/**
 * The table [site] of jbuild.toml: a whole site from a folder of Markdown. It reaches the build
 * only through the API that Build.java has.
 */
@NullMarked
package jbuild.site;

import org.jspecify.annotations.NullMarked;
