/** The clients for Bazel's HTTP cache protocol and for the Remote Execution API. */
@NullMarked
package jbuild.remote;

import org.jspecify.annotations.NullMarked;
