package jbuild.console;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import jbuild.session.Request;
import org.jspecify.annotations.Nullable;

/**
 * One command-line flag, as plain data. {@link Flags} makes each with a factory and then adds to it
 * with the chained methods; nothing changes a flag after that.
 *
 * @param <T> the type of its value
 */
final class Flag<T> {
  /** What giving a flag means for the rest of the command line. */
  enum Trait {
    /** Jobs are only described, or their outputs removed. So there is no dashboard or profile. */
    RUNS_NO_JOBS,
    /**
     * There is something to do even if every target is current, so a no-op answer will not serve.
     * {@link #RUNS_NO_JOBS} implies this.
     */
    NOT_PLAIN,
    /** It is a tool that cannot be combined with {@code --dry-run}. */
    REFUSES_DRY_RUN,
    /** It turns {@code --watch} on. */
    IMPLIES_WATCH,
    /** No task may take over this process's input and output. */
    KEEPS_TERMINAL,
    /** Its value is a path, in which a leading {@code ~} is the home folder. */
    EXPANDS_HOME,
    /** It may be given many times, and every value counts. Otherwise the last one does. */
    REPEATS
  }

  private final List<String> names;
  private final Class<T> type;
  private final String label;
  private String help = "";
  private List<Trait> traits = List.of();
  private List<Request.Option> requestOptions = List.of();
  private @Nullable String bareValue;
  private int toolRank;

  private Flag(Class<T> type, String label, String... names) {
    this.names = List.of(names);
    this.type = type;
    this.label = label;
  }

  /** A flag that takes no value. The long name comes last. */
  static Flag<Boolean> toggle(String... names) {
    return new Flag<>(Boolean.class, "", names);
  }

  /**
   * A flag that takes a value. The long name comes last.
   *
   * @param label stands for the value in {@code --help}. Shells complete DIR, FILE and TARGET.
   */
  static <T> Flag<T> taking(Class<T> type, String label, String... names) {
    return new Flag<>(type, label, names);
  }

  Flag<T> withHelp(String text) {
    help = text;
    return this;
  }

  Flag<T> withTraits(Trait... all) {
    traits = List.of(all);
    return this;
  }

  /** Has the flag turn on these options of the request. */
  Flag<T> setting(Request.Option... options) {
    requestOptions = List.of(options);
    return this;
  }

  /** Lets the flag go without a value, and then take this one. Any other must follow an "=". */
  Flag<T> withBareValue(String value) {
    bareValue = value;
    return this;
  }

  /**
   * Makes the flag a tool, of which a command line may have only one.
   *
   * @param rank from 1; the error about several tools names the two of lowest rank
   */
  Flag<T> asTool(int rank) {
    toolRank = rank;
    return this;
  }

  List<String> names() {
    return names;
  }

  /** The name that messages use: the long one, if there are two. */
  String name() {
    return names.get(names.size() - 1);
  }

  Class<T> type() {
    return type;
  }

  /** The word for its value in {@code --help}, or "" if it takes none. */
  String label() {
    return label;
  }

  String help() {
    return help;
  }

  boolean has(Trait trait) {
    return traits.contains(trait);
  }

  List<Request.Option> requestOptions() {
    return requestOptions;
  }

  /** Its value when it is given without one, or null if that is not allowed. */
  @Nullable String bareValue() {
    return bareValue;
  }

  /** Its rank among the tools, or 0 if it is not a tool. */
  int toolRank() {
    return toolRank;
  }

  /** The words that it takes if its type is an enum, and otherwise none. */
  List<String> choices() {
    T[] choices = type.getEnumConstants();
    return choices == null
        ? List.of()
        : Stream.of(choices).map(choice -> choice.toString().toLowerCase(Locale.ROOT)).toList();
  }
}
