package jbuild.ninja;

/**
 * How a session treats the edges of a Ninja file.
 *
 * @param takesOver whether what Ninja has built counts as built, as it does unless all is to run
 *     again
 * @param writesLogs whether Ninja's logs and the outputs' times are kept up to date, as they are
 *     but in a dry run
 */
public record EdgeOptions(
    boolean takesOver, boolean writesLogs, boolean keepsDepfiles, boolean keepsResponseFiles) {}
