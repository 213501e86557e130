package jbuild.keys;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import jbuild.files.Names;
import jbuild.graph.Key;
import jbuild.plan.FileSet;
import jbuild.plan.Input;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/** The kinds of key. Their letters and names are stored. */
public final class Keys {
  public static final char JOB = 'J';
  public static final char TASK = 'T';
  public static final char RULE = 'R';
  public static final char FILE = 'F';
  public static final char SEEN = 'S';
  public static final char TREE = 'D';
  public static final char LISTING = 'L';
  public static final char FILE_SET = 'U';
  public static final char PROGRAM = 'P';
  public static final char VARIABLE = 'V';
  public static final char ENVIRONMENT = 'E';

  public static final char EXISTS = 'X';
  public static final char FOLDERS = 'N';
  public static final char ORACLE = 'O';
  public static final char ROUND = 'A';
  public static final char ENTRIES = 'I';
  public static final char PAGE = 'W';
  public static final char SITE = 'B';
  public static final char LINK = 'K';
  public static final char REMADE = 'G';
  public static final char ORDER_ONLY = 'H';
  public static final char DYNDEP = 'Y';
  public static final char TARGETS = 'Z';
  public static final char REWRITTEN = 'M';
  public static final char OPTIONAL = 'Q';
  public static final char DEPTH = 'C';

  /** The key whose value differs in every round. */
  public static final Key ALWAYS = new Key(ROUND, "");

  private Keys() {}

  /** The keys that depend on what lies under a name. */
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

  /** The version of a file that a traced job both reads and writes. */
  public static Key rewritten(String name) {
    return new Key(REWRITTEN, name);
  }

  /** Another key's value, which a job does without if waiting for it would close a cycle. */
  public static Key optional(Job user, Key key) {
    return new Key(OPTIONAL, Long.toHexString(Hash.of(user.id())) + " " + key.kind() + key.name());
  }

  /** The key that an optional one stands for. */
  public static Key behind(Key optional) {
    int space = optional.name().indexOf(' ');
    return new Key(optional.name().charAt(space + 1), optional.name().substring(space + 2));
  }

  /** Where a name points, if it is a link. */
  public static Key link(String name) {
    return new Key(LINK, name);
  }

  /** In a Ninja build: that a generated file counts as new. */
  public static Key remade(String name) {
    return new Key(REMADE, name);
  }

  /** The order-only inputs of the Ninja edge with an id. */
  public static Key orderOnly(String id) {
    return new Key(ORDER_ONLY, id);
  }

  /** What a dyndep file adds to the Ninja edge with an id. */
  public static Key dyndep(String id) {
    return new Key(DYNDEP, id);
  }

  /** The names in a folder, as a program that lists it finds them once all is built. */
  public static Key entries(String folder) {
    return new Key(ENTRIES, folder);
  }

  /** The web page that is made of a source. */
  public static Key page(String source) {
    return new Key(PAGE, source);
  }

  /** The top of the site that a folder lies in. */
  public static Key site(String folder) {
    return new Key(SITE, folder);
  }

  /** Whether the key stands for files, or for their names. */
  public static boolean isFiles(Key key) {
    return key.kind() == FILE || key.kind() == LISTING || key.kind() == FILE_SET;
  }

  /** Whether patterns would see a name. */
  public static Key exists(String name) {
    return new Key(EXISTS, name);
  }

  /** The source folders in a folder. */
  public static Key folders(String folder) {
    return new Key(FOLDERS, folder);
  }

  /** An oracle's answer to a question. */
  public static Key oracle(String name, String question) {
    return new Key(ORACLE, name + "\0" + question);
  }

  /** The job with an id. Its value is a hash of its outputs. */
  public static Key job(String id) {
    return new Key(JOB, id);
  }

  /** A job, or a task, whose value is a hash of its needs. */
  public static Key job(Job job) {
    return new Key(job.rule().task() ? TASK : JOB, job.id());
  }

  /** All of a rule's jobs. */
  public static Key rule(String name) {
    return new Key(RULE, name);
  }

  /** A name that must exist, built if a rule makes it. */
  public static Key file(String name) {
    return new Key(FILE, name);
  }

  /** As {@link #file}, but being absent is a value like any other. */
  public static Key seen(String name) {
    return new Key(SEEN, name);
  }

  /** The names that a selection has. */
  public static Key listing(FileSet fileSet) {
    return new Key(LISTING, fileSet.id());
  }

  /** The names that a selection has, and their contents. */
  public static Key contentsOf(FileSet fileSet) {
    return new Key(FILE_SET, fileSet.id());
  }

  /**
   * The file that a program's name leads to: by its slash from a folder, or else on the given PATH,
   * or else on the inherited one.
   */
  public static Key program(String program, String folder, @Nullable String path, Names names) {
    if (program.contains("/")) {
      return seen(names.of(program.startsWith("/") ? program : folder + "/" + program));
    }
    return new Key(PROGRAM, path == null ? program : program + "\0" + path);
  }

  /** A variable's value. */
  public static Key variable(String name) {
    return new Key(VARIABLE, name);
  }

  /** An environment variable's value. */
  public static Key environment(String name) {
    return new Key(ENVIRONMENT, name);
  }

  /** The key to depend on. For a name it may turn out to be a folder, whose files it leaves out. */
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

  /** Whether the key is a job's, a task's or a question's. */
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
