package jbuild.buildjava.bytecode;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Tells from its bytecode whether a Java build is sure to declare the same rules each time. That is
 * so if, outside its actions, it calls nothing that could read a file, the clock or other outside
 * state. Only such a build can have a no-op record.
 */
public final class PurityCheck {
  private static final String API = "jbuild/api/";

  private static final Pattern PLAIN_CLASS =
      Pattern.compile(
          "\\[.*|jbuild/api/Rules?|java/time/Duration|java/util/(function|stream|regex)/.*"
              + "|java/lang/(Object|Record|Enum|String|StringBuilder|CharSequence|Iterable|Integer|Long|Double|Boolean|Character|Math|\\w*(Exception|Error))"
              + "|java/lang/(invoke/(LambdaMetafactory|StringConcatFactory)|runtime/\\w+)"
              + "|java/util/(Arrays|Objects|Optional|Comparator|Iterator|Collection|StringJoiner|Map\\$Entry|(Array|Linked)?List|(Sorted|Tree|(Linked)?Hash)?(Map|Set))");

  private static final Set<String> PLAIN_ON_PATHS =
      Set.of(
          "of", "resolve", "resolveSibling", "relativize", "getParent", "getFileName", "toString");
  private static final Set<String> IMPURE_MEMBERS =
      Set.of("random", "getInteger", "getLong", "getBoolean", "printStackTrace");

  private final UserClasses program;
  private final List<ClassNode> classes;
  private final Set<MethodNode> reached = new HashSet<>();
  private final Deque<MethodNode> todo = new ArrayDeque<>();

  private PurityCheck(UserClasses program) {
    this.program = program;
    this.classes = program.all();
  }

  /** Whether the program's declarations depend only on its code, and on what it asks of jbuild. */
  public static boolean holdsFor(UserClasses program) {
    return program.isWhole() && new PurityCheck(program).check();
  }

  private boolean check() {
    for (ClassNode type : classes) {
      // An action's fingerprint holds the static state that it reads, so every initialiser counts.
      reach(type, method -> method.name.equals("<clinit>"));
    }
    classes.stream()
        .filter(program::isBuild)
        .forEach(type -> reach(type, method -> method.name.equals("<init>")));
    List.of("define", "toString", "hashCode", "equals").forEach(this::reachEvery);
    for (MethodNode method = todo.poll(); method != null; method = todo.poll()) {
      if ((method.access & Opcodes.ACC_NATIVE) != 0
          || !Stream.of(method.instructions.toArray()).allMatch(this::isPlain)) {
        return false;
      }
    }
    return classes.stream().anyMatch(program::isBuild);
  }

  private void reach(ClassNode type, Predicate<MethodNode> chosen) {
    type.methods.stream().filter(chosen).filter(reached::add).forEach(todo::add);
  }

  private void reachEvery(String name) {
    classes.forEach(type -> reach(type, method -> method.name.equals(name)));
  }

  private boolean isPlain(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      return isPlain(call.owner, call.name);
    } else if (instruction instanceof FieldInsnNode field) {
      return isPlain(field.owner, field.name);
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      boolean action = Type.getReturnType(call.desc).getDescriptor().startsWith("L" + API);
      return action
          || Stream.concat(Stream.of(call.bsm), Stream.of(call.bsmArgs))
              .allMatch(
                  part -> !(part instanceof Handle to) || isPlain(to.getOwner(), to.getName()));
    }
    return true;
  }

  private boolean isPlain(String owner, String member) {
    ClassNode own = program.node(owner);
    if (own == null) {
      return owner.equals("java/nio/file/Path")
          ? PLAIN_ON_PATHS.contains(member)
          : PLAIN_CLASS.matcher(owner).matches() && !IMPURE_MEMBERS.contains(member);
    }
    if (member.equals("<init>")) {
      reachCallbacks(own);
    } else {
      reachEvery(member);
    }
    return inheritsOnlyPlain(own);
  }

  /**
   * Marks the methods that may run once a class is instantiated. The JDK may call any method of an
   * object that it is handed, but an action's method is called only by a job.
   */
  private void reachCallbacks(ClassNode type) {
    boolean inert =
        UserClasses.parents(type).stream()
            .allMatch(
                name ->
                    name.startsWith(API)
                        || name.equals("java/lang/Object")
                        || name.equals("java/lang/Record"));
    reach(
        type,
        method ->
            method.name.equals("<init>")
                || (!inert && (method.access & (Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE)) == 0));
    type.interfaces.stream()
        .map(program::node)
        .filter(Objects::nonNull)
        .forEach(this::reachCallbacks);
  }

  private boolean inheritsOnlyPlain(ClassNode type) {
    return UserClasses.parents(type).stream()
        .allMatch(
            name -> {
              ClassNode parent = program.node(name);
              return parent == null
                  ? name.startsWith(API) || PLAIN_CLASS.matcher(name).matches()
                  : inheritsOnlyPlain(parent);
            });
  }
}
