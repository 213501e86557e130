/** Answers about a build: its rules, its graph, its reasons and its costs. */
@NullMarked
package jbuild.report;

import org.jspecify.annotations.NullMarked;
