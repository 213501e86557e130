/**
 * Which outputs a site has, and what each shows of the others. It works on the pages' front matter
 * alone, and reads no file.
 */
@NullMarked
package jbuild.site.structure;

import org.jspecify.annotations.NullMarked;
