/** What build files declare, as plain data: rules, their keys, and the settings for sharing. */
@NullMarked
package jbuild.model;

import org.jspecify.annotations.NullMarked;
