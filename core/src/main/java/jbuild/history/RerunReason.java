package jbuild.history;

/**
 * Why a job runs.
 *
 * @param text the reason as a clause for the user
 * @param file the file whose change is the reason, or an empty text
 */
public record RerunReason(String text, String file) {}
