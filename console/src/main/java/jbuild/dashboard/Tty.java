package jbuild.dashboard;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jline.nativ.JLineNativeLoader;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;

/** The terminal behind standard output: its size, its mode and its keys. */
final class Tty {
  private static final int DEFAULT_COLUMNS = 80;
  private static final int DEFAULT_ROWS = 24;
  private static final Pattern KEY = Pattern.compile("\\e\\[[0-?]*[@-~]|\\eO.|.", Pattern.DOTALL);

  /** Null where the input is no terminal, or the system is one that JLine cannot drive. */
  private final @Nullable Terminal terminal = open();

  private @Nullable Attributes originalMode;

  private static @Nullable Terminal open() {
    try {
      return TerminalBuilder.builder()
          .system(true)
          .dumb(false)
          .nativeSignals(false)
          .graphemeCluster(false)
          .systemOutput(TerminalBuilder.SystemOutput.SysOut)
          .providers("jni,exec")
          .type("ansi")
          .paused(true)
          .build();
    } catch (IOException | IllegalStateException e) {
      return null;
    } finally {
      removeUnpackedLibrary();
    }
  }

  /**
   * Deletes the native library that JLine has unpacked. JLine does so only at a normal exit, and a
   * watch mostly ends by a signal.
   */
  private static void removeUnpackedLibrary() {
    try {
      String library = JLineNativeLoader.getNativeLibraryPath();
      // Only one that came out of the jar has a source. Any other is the user's own.
      if (JLineNativeLoader.getNativeLibrarySourceUrl() != null) {
        Files.deleteIfExists(Path.of(library));
        Files.deleteIfExists(Path.of(library + ".lck"));
      }
    } catch (IOException e) {
      // Windows keeps a library that is loaded.
    }
  }

  /**
   * Whether this is the terminal's foreground process. One in the background is stopped if it
   * changes the terminal's mode.
   */
  static boolean isInForeground() {
    try (InputStream in = new FileInputStream("/proc/self/stat")) {
      String stat = new String(in.readAllBytes(), ISO_8859_1);
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      return fields[5].equals("-1") || fields[2].equals(fields[5]);
    } catch (IOException e) {
      return true;
    }
  }

  boolean hasKeys() {
    return terminal != null;
  }

  /** The usable size. The last column stays free, since terminals differ in how they wrap. */
  TerminalSize size() {
    Size reported = null;
    try {
      reported = terminal == null ? null : terminal.getSize();
    } catch (IOError | IllegalStateException e) {
      // It was hung up, or closed because this process is ending.
    }
    return reported == null || reported.getColumns() < 1 || reported.getRows() < 1
        ? new TerminalSize(DEFAULT_COLUMNS - 1, DEFAULT_ROWS)
        : new TerminalSize(Math.max(1, reported.getColumns() - 1), reported.getRows());
  }

  /** Handles one signal. JLine's terminal would take over all of them, Ctrl-C too. */
  static void on(String signal, Runnable action) {
    Signals.register(signal, action);
  }

  /**
   * Turns off line editing and echo, so that keys arrive one by one. Ctrl-C and Ctrl-Z stay
   * signals.
   */
  synchronized void takeKeys() {
    if (terminal != null && originalMode == null) {
      originalMode = terminal.getAttributes();
      Attributes keys = new Attributes(originalMode);
      keys.setLocalFlags(EnumSet.of(Attributes.LocalFlag.ICANON, Attributes.LocalFlag.ECHO), false);
      keys.setControlChar(Attributes.ControlChar.VMIN, 1);
      keys.setControlChar(Attributes.ControlChar.VTIME, 0);
      terminal.setAttributes(keys);
    }
  }

  /** Puts the terminal's mode back as it was found. */
  synchronized void releaseKeys() {
    try {
      if (terminal != null && originalMode != null) {
        terminal.setAttributes(originalMode);
      }
    } catch (IOError | IllegalStateException e) {
      // It was hung up, or JLine has put it back because this process is ending.
    }
    originalMode = null;
  }

  /** Passes each key on, as its character or its escape sequence, until the input ends. */
  static void readKeys(Consumer<String> keys) {
    InputStream in = new FileInputStream(FileDescriptor.in);
    byte[] buffer = new byte[256];
    try {
      for (int read = in.read(buffer); read > 0; read = in.read(buffer)) {
        KEY.matcher(new String(buffer, 0, read, ISO_8859_1))
            .results()
            .forEach(key -> keys.accept(key.group()));
      }
    } catch (IOException e) {
      // The terminal has gone, and the signal that says so ends the watch.
    }
  }

  /** Stops this process as Ctrl-Z would, and returns when it is continued. */
  static void suspend() {
    try {
      new ProcessBuilder("sh", "-c", "kill -STOP " + ProcessHandle.current().pid())
          .start()
          .onExit()
          .join();
    } catch (IOException e) {
      // Then it goes on.
    }
  }
}
