package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A real pseudo-terminal, in tmux, with a shell in which jbuild is on the PATH. */
final class Terminal implements AutoCloseable {
  private final ProcessBuilder builder;
  private final Path scratch;
  private final String socket;

  Terminal(Folder project, Path scratch, int columns, int rows) throws Exception {
    ProgramCase.needs("tmux");
    this.scratch = scratch;
    this.socket = scratch.resolve("tmux").toString();
    builder = Jbuild.command(project.root());
    builder
        .environment()
        .merge("PATH", Jbuild.CHECKOUT.toString(), (path, first) -> first + ":" + path);
    builder.environment().put("LC_ALL", "C.UTF-8");
    // Unlike bash, sh does not put the terminal's mode right after a program.
    tmux(
        "-f",
        "/dev/null",
        "new",
        "-d",
        "-x",
        "" + columns,
        "-y",
        "" + rows,
        "env",
        "PS1=% ",
        "sh",
        "-i");
    shows("%");
  }

  String tmux(String... words) throws Exception {
    builder.command(
        Stream.concat(Stream.of("tmux", "-u", "-S", socket), Stream.of(words)).toList());
    return new Jbuild(builder, scratch).exitsWith(0).out();
  }

  Terminal enter(String line) throws Exception {
    tmux("send-keys", "-l", line);
    return press("Enter");
  }

  Terminal press(String... keys) throws Exception {
    for (String key : keys) {
      tmux("send-keys", key);
    }
    return this;
  }

  String screen() throws Exception {
    return tmux("capture-pane", "-p");
  }

  /** Waits until all the texts are on the screen at once. */
  Terminal shows(String... texts) {
    Jbuild.eventually(() -> assertThat(screen()).contains(texts));
    return this;
  }

  Terminal hides(String text) {
    Jbuild.eventually(() -> assertThat(screen()).doesNotContain(text));
    return this;
  }

  /** The process that the shell is running. */
  ProcessHandle program() throws Exception {
    long shell = Long.parseLong(tmux("display", "-p", "#{pane_pid}").strip());
    return ProcessHandle.of(shell).orElseThrow().children().findFirst().orElseThrow();
  }

  @Override
  public void close() throws Exception {
    List<ProcessHandle> all =
        ProcessHandle.of(Long.parseLong(tmux("display", "-p", "#{pid}").strip()))
            .orElseThrow()
            .descendants()
            .toList();
    all.forEach(ProcessHandle::destroyForcibly);
    Jbuild.eventually(
        () -> assertThat(all).noneMatch(process -> ProgramCase.isRunning(process.pid())));
  }
}
