/** Small tools for text that every other package may use: hashes, places, errors, spelling. */
@NullMarked
package jbuild.text;

import org.jspecify.annotations.NullMarked;
