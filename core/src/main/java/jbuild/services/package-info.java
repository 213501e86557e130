/** The long-running processes of tasks that say {@code service = true}. */
@NullMarked
package jbuild.services;

import org.jspecify.annotations.NullMarked;
