package jbuild.shell;

/**
 * A program or a script that a command reaches through an interpreter, a wrapper or a {@code cd}.
 *
 * @param name a path from the command's folder if it has a slash, and otherwise a name on the PATH
 * @param mayBeWritten whether the commands themselves might write the file, in which case it is not
 *     an input
 */
public record IndirectProgram(String name, boolean mayBeWritten) {}
