package jbuild.shell;

/**
 * A program that a command reaches through an interpreter, a wrapper or a {@code cd}.
 *
 * @param name a path from the command's folder if it has a slash, and else a name on the PATH
 * @param mayBeWritten whether the commands themselves might write it, so that it is no input
 */
public record IndirectProgram(String name, boolean mayBeWritten) {}
