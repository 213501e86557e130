/**
 * Watch mode. {@link jbuild.watcher.WatchLoop} runs a round after each change. On its way there, a
 * file event goes from {@code EventSources} into the {@code EventQueue}, {@code WatchedNames} finds
 * the names that it affects, and {@code ChangeFeed} decides when the session is told of them.
 */
@NullMarked
package jbuild.watcher;

import org.jspecify.annotations.NullMarked;
