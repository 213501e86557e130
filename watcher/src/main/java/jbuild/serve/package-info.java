/**
 * The web server of {@code --serve}: it serves a folder on a loopback port, and has open pages
 * reload when their files change.
 */
@NullMarked
package jbuild.serve;

import org.jspecify.annotations.NullMarked;
