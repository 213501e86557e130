/** The exceptions that carry a message for the user, and the helpers that word such messages. */
@NullMarked
package jbuild.errors;

import org.jspecify.annotations.NullMarked;
