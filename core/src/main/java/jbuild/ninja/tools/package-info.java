/**
 * Ninja's tools, which follow -t. They read the Ninja file and Ninja's logs, and take no lock, so
 * an edge may call one in its own folder.
 */
@NullMarked
package jbuild.ninja.tools;

import org.jspecify.annotations.NullMarked;
