package jbuild.history;

/**
 * Why a job runs, as a clause for the user.
 *
 * @param file the file whose change is the reason, or an empty text
 */
public record RerunReason(String text, String file) {}
