package jbuild.keys;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import jbuild.environment.Environment;
import jbuild.files.Names;
import jbuild.graph.Key;
import jbuild.plan.FileSet;
import jbuild.plan.Input;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.plan.ResolvedRule;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of key in the graph, and the methods that make keys. A key is a letter and a name. Both
 * are stored, so changing them changes the store's format.
 */
public final class Keys {
  /** Named by a job's id. Its value is a hash of the job's outputs. */
  public static final char JOB = 'J';

  /** Named by a task. Its value is a hash of the task's inputs. */
  public static final char TASK = 'T';

  /** Named by a rule. Its value sums up the values of the rule's jobs. */
  public static final char RULE = 'R';

  /** Named by a file that must exist. Its value is a hash of the content. */
  public static final char FILE = 'F';

  /** Named by a file that may be absent. Its value is a hash of the content, or says "absent". */
  public static final char SEEN = 'S';

  /**
   * Named by a file or a folder. Its value is a hash of the file, or of all files in the folder.
   */
  public static final char TREE = 'D';

  /** Named by a file set's id. Its value is a hash of the names in the set. */
  public static final char LISTING = 'L';

  /** Named by a file set's id. Its value is a hash of the set's names and contents. */
  public static final char FILE_SET = 'U';

  /** Named by a program, and perhaps a PATH. Its value is a hash of the executable found there. */
  public static final char PROGRAM = 'P';

  /** Named by a build variable. Its value is a hash of the variable's words. */
  public static final char VARIABLE = 'V';

  /** Named by an environment variable. Its value is a hash of the text, or 0 if it is not set. */
  public static final char ENVIRONMENT = 'E';

  /** Named by a file or a folder. Its value is 1 if patterns would see it, and else 0. */
  public static final char EXISTS = 'X';

  /** Named by a folder. Its value is a hash of the names of the source folders in it. */
  public static final char FOLDERS = 'N';

  /**
   * Named by an oracle and the question put to it. Its value is a hash that stands for the answer.
   */
  public static final char ORACLE = 'O';

  /** Has an empty name. Its value differs in every round. */
  public static final char ROUND = 'A';

  /** Named by a folder. Its value is a hash of the names in it once all is built. */
  public static final char ENTRIES = 'I';

  /** Named by a source. Its value is a hash of the name of the web page made of it, or 0. */
  public static final char PAGE = 'W';

  /** Named by a folder of pages. Its value is a hash of the name of its site's top folder. */
  public static final char SITE = 'B';

  /** Named by a file. Its value changes with the link's target, and is 0 if it is no link. */
  public static final char LINK = 'K';

  /**
   * Named by a file that an edge makes. Its value changes when Ninja would take the file for new.
   */
  public static final char REMADE = 'G';

  /** Named by an edge's id. Its value is always 0, once the edge's order-only inputs are built. */
  public static final char ORDER_ONLY = 'H';

  /** Named by an edge's id. Its value is a hash of the files that its dyndep file adds to it. */
  public static final char DYNDEP = 'Y';

  /**
   * Named by the folder of a Ninja file and the targets typed for it. Its value sums up the keys
   * that build them.
   */
  public static final char TARGETS = 'Z';

  /** Named by a file that traced jobs read and write. Its value is the file's version. */
  public static final char REWRITTEN = 'M';

  /** Named by a job and another key, whose value it has. It is given up if it closes a cycle. */
  public static final char OPTIONAL = 'Q';

  /** Named by an absolute folder. Its value says how deep the project lies below it. */
  public static final char DEPTH = 'C';

  /**
   * Named by a rule with a finder. Its value is always 0, once the plan has the jobs that were
   * found.
   */
  public static final char JOB_LIST = 'j';

  /**
   * Named by the id of a job that a finder has named. Its value is a hash of the value that was
   * found for it.
   */
  public static final char JOB_VALUE = 'v';

  /** The key whose value differs in every round. */
  public static final Key ALWAYS = new Key(ROUND, "");

  private static final Pattern RELATIVE_ENTRY = Pattern.compile("(^|:)(?!/)");

  private Keys() {}

  /** Returns the keys to invalidate when the file or folder with this name changes. */
  public static List<Key> about(String name) {
    return List.of(
        file(name),
        seen(name),
        exists(name),
        folders(name),
        entries(name),
        remade(name),
        link(name),
        rewritten(name));
  }

  /** The key for the version of a file that a traced job both reads and writes. */
  public static Key rewritten(String name) {
    return new Key(REWRITTEN, name);
  }

  /** Wraps a key so that a job does without it if waiting for it would close a cycle. */
  public static Key optional(Job user, Key key) {
    return new Key(OPTIONAL, Long.toHexString(Hash.of(user.id())) + " " + key.kind() + key.name());
  }

  /** Returns the key that an {@link #optional} one wraps. */
  public static Key unwrapOptional(Key optional) {
    int space = optional.name().indexOf(' ');
    return new Key(optional.name().charAt(space + 1), optional.name().substring(space + 2));
  }

  /** The key for where a name points, if it is a link. */
  public static Key link(String name) {
    return new Key(LINK, name);
  }

  /** In a Ninja build, the key that changes whenever Ninja would take a generated file for new. */
  public static Key remade(String name) {
    return new Key(REMADE, name);
  }

  /** The key for the order-only inputs of the Ninja edge with an id. */
  public static Key orderOnly(String id) {
    return new Key(ORDER_ONLY, id);
  }

  /** The key for what a dyndep file adds to the Ninja edge with an id. */
  public static Key dyndep(String id) {
    return new Key(DYNDEP, id);
  }

  /** The key for the names in a folder, as a program that lists it finds them once all is built. */
  public static Key entries(String folder) {
    return new Key(ENTRIES, folder);
  }

  /** The key for the name of the web page that is made of a source. */
  public static Key page(String source) {
    return new Key(PAGE, source);
  }

  /** The key for the top folder of the site that a folder lies in. */
  public static Key site(String folder) {
    return new Key(SITE, folder);
  }

  /** Whether the key stands for files, or for their names. */
  public static boolean isFiles(Key key) {
    return key.kind() == FILE || key.kind() == LISTING || key.kind() == FILE_SET;
  }

  /** The key for whether patterns would see a name. */
  public static Key exists(String name) {
    return new Key(EXISTS, name);
  }

  /** The key for the source folders in a folder. */
  public static Key folders(String folder) {
    return new Key(FOLDERS, folder);
  }

  /** The key for an oracle's answer to one question. */
  public static Key oracle(String name, String question) {
    return new Key(ORACLE, name + "\0" + question);
  }

  /** The key of the job with an id. */
  public static Key job(String id) {
    return new Key(JOB, id);
  }

  /** The key of a job or a task. A task's value is a hash of its inputs. */
  public static Key job(Job job) {
    return new Key(job.rule().task() ? TASK : JOB, job.id());
  }

  /** The key that is done when the jobs of a rule with a finder are known. */
  public static Key jobList(ResolvedRule resolvedRule) {
    return new Key(JOB_LIST, resolvedRule.rule().name());
  }

  /** The key for the value that a finder has given a job. */
  public static Key jobValue(Job job) {
    return new Key(JOB_VALUE, job.id());
  }

  /** The key for all of a rule's jobs. */
  public static Key rule(String name) {
    return new Key(RULE, name);
  }

  /** The key for a file's content. The file is built if a rule makes it, and must exist. */
  public static Key file(String name) {
    return new Key(FILE, name);
  }

  /** As {@link #file}, but being absent is a value like any other. */
  public static Key seen(String name) {
    return new Key(SEEN, name);
  }

  /** The key for the names in a file set. */
  public static Key listing(FileSet fileSet) {
    return new Key(LISTING, fileSet.id());
  }

  /** The key for the names in a file set and their contents. */
  public static Key contentsOf(FileSet fileSet) {
    return new Key(FILE_SET, fileSet.id());
  }

  /**
   * The key for the file that runs as a program. A name with a slash is taken from {@code folder}.
   * Any other is looked up on {@code path}, or on the inherited PATH if that is null.
   */
  public static Key program(String program, String folder, @Nullable String path, Names names) {
    if (program.contains("/")) {
      return seen(names.of(program.startsWith("/") ? program : folder + "/" + program));
    }
    String searched = path == null ? Environment.get("PATH") : path;
    if (!folder.equals(".") && searched != null && RELATIVE_ENTRY.matcher(searched).find()) {
      // A relative entry counts from where the command runs.
      return new Key(PROGRAM, program + "\0" + (path == null ? "" : "=" + path) + "\0" + folder);
    }
    return new Key(PROGRAM, path == null ? program : program + "\0" + path);
  }

  public static Key variable(String name) {
    return new Key(VARIABLE, name);
  }

  public static Key environment(String name) {
    return new Key(ENVIRONMENT, name);
  }

  /**
   * The key for an input's content. If a named input turns out to be a folder, this does not cover
   * the files in it.
   */
  public static Key content(Input input) {
    if (input instanceof Input.Named named) {
      return file(named.name());
    }
    return input instanceof Input.Task task
        ? new Key(TASK, task.name())
        : contentsOf((FileSet) input);
  }

  /** The cheapest key that is done when all of the input is built. */
  public static Key built(Input input) {
    if (input instanceof Input.Named named) {
      return new Key(TREE, named.name());
    }
    String rule = input instanceof FileSet fileSet ? fileSet.wholeRule() : null;
    return rule == null ? content(input) : rule(rule);
  }

  /** Whether the key is a job's or a task's. */
  public static boolean isJob(Key key) {
    return key.kind() == JOB || key.kind() == TASK;
  }

  /** Whether the key stands for a job, a task or an oracle. */
  public static boolean runsCode(Key key) {
    return isJob(key) || key.kind() == ORACLE;
  }

  /** The job or the task that a key stands for, if the plan has one. */
  public static @Nullable Job jobIn(Plan plan, Key key) {
    return key.kind() == TASK ? plan.task(key.name()) : plan.job(key.name());
  }

  /** A value that differs from every other, so that whatever depends on it counts as changed. */
  public static long unknownValue() {
    return ThreadLocalRandom.current().nextLong(Integer.MAX_VALUE, Long.MAX_VALUE);
  }
}
