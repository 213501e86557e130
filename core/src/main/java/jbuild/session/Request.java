package jbuild.session;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.load.BuildFiles;
import jbuild.model.SharingSettings;
import org.jspecify.annotations.Nullable;

/**
 * What the user asks of a build.
 *
 * @param folder where the search for the project begins
 * @param file the build file, or null for the usual ones
 * @param args what follows {@code --}
 */
public record Request(
    Path folder,
    @Nullable String file,
    List<String> targets,
    Map<String, String> variables,
    List<String> args,
    int jobs,
    SharingSettings sharing,
    Set<Option> options,
    Limits limits) {
  /**
   * When no more jobs start.
   *
   * @param failures after how many failures, unless {@link Option#KEEP_GOING} is on
   * @param load above which load average of the system, while any job runs; 0 for none
   */
  public record Limits(int failures, double load) {}

  /** Creates a request that stops at the first failure, whatever the system's load. */
  public Request(
      Path folder,
      @Nullable String file,
      List<String> targets,
      Map<String, String> variables,
      List<String> args,
      int jobs,
      SharingSettings sharing,
      Set<Option> options) {
    this(folder, file, targets, variables, args, jobs, sharing, options, new Limits(1, 0));
  }

  /** A way in which a build may differ from the plain one. */
  public enum Option {
    KEEP_GOING,
    DRY_RUN,
    REBUILD,
    /** Commands are traced, and what their rules leave out is reported. */
    LINT,
    /** If no target is named, every rule is built, whatever the default is. */
    EVERY_RULE,
    /** The slots come from the jobserver that this process runs under, if there is one. */
    INHERIT_SLOTS,
    /** The depfile of a Ninja edge with {@code deps} stays. */
    KEEP_DEPFILES,
    /** The response file of a Ninja edge stays. */
    KEEP_RESPONSE_FILES,
    /** The graph will be shown, so all of it must be in memory. */
    WHOLE_GRAPH,
    /** More rounds will follow. */
    WATCH,
    /** One task at a time may use this process's own input and output. */
    LEND_TERMINAL
  }

  /** Whether the option is on. */
  public boolean has(Option option) {
    return options.contains(option);
  }

  /** The variables and arguments that the command line gives to the build files. */
  BuildFiles.Arguments arguments() {
    return new BuildFiles.Arguments(variables, args);
  }
}
