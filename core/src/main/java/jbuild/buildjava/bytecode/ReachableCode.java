package jbuild.buildjava.bytecode;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds and hashes the user's methods that an action can run, as part of a {@link CodeWalk}. A
 * virtual call reaches its method in each class of which the code makes or holds an instance, and
 * in no other.
 */
final class ReachableCode {

  private static final Pattern NUMBERED = Pattern.compile("[^;\\[()]*\\$\\d[^;]*");
  private static final Pattern REFLECTION =
      Pattern.compile(
          "java/lang/reflect/(?!Array\\.).*|java/lang/invoke/MethodHandles.*|java/util/ServiceLoader.*"
              + "|java/lang/ClassLoader.*|java/io/ObjectInputStream.*|java/lang/Class\\."
              + "(forName|newInstance|get(Declared|Method|Field|Constructor|Record|Permitted|Nest|Classes).*)");

  private final CodeWalk walk;
  private final UserClasses program;
  private final Hash hash;
  private final IdentityHashMap<MethodNode, Integer> methods = new IdentityHashMap<>();
  private final Map<String, Integer> numbered = new HashMap<>();
  private final Set<ClassNode> instantiated = new LinkedHashSet<>();
  private final Set<List<String>> virtualCalls = new LinkedHashSet<>();
  private final Set<String> statics = new HashSet<>();
  private boolean callsJars;
  private boolean reflects;

  ReachableCode(CodeWalk walk) {
    this.walk = walk;
    this.program = walk.program;
    this.hash = walk.hash;
  }

  /** The classes of which there may be instances, in the order in which they were found. */
  List<ClassNode> instantiated() {
    return List.copyOf(instantiated);
  }

  boolean callsJars() {
    return callsJars;
  }

  boolean reflects() {
    return reflects;
  }

  /**
   * Applies the virtual calls that another walk has found to the instances that this one has found.
   */
  void addCallsOf(ReachableCode other) {
    for (List<String> call : other.virtualCalls) {
      if (virtualCalls.add(call)) {
        instantiated().forEach(receiver -> inherited(receiver, call.get(0), call.get(1)));
      }
    }
  }

  /** Notes that code sets a static field, which may initialise its class. */
  void writeStatic(String owner) {
    Stream.ofNullable(program.node(owner)).forEach(walk.hidden::uses);
  }

  /**
   * Hashes a class's name or a descriptor. Anonymous and local classes are renumbered in the order
   * in which they are found, since javac's numbers shift with unrelated edits.
   */
  void name(String text) {
    if (!text.contains("$")) {
      hash.add(text);
      return;
    }
    boolean descriptor = text.endsWith(";") || text.startsWith("(");
    Matcher matcher =
        descriptor ? Pattern.compile("(?<=L)" + NUMBERED).matcher(text) : NUMBERED.matcher(text);
    hash.add(
        matcher.replaceAll(
            found -> "#" + numbered.computeIfAbsent(found.group(), name -> numbered.size())));
  }

  /**
   * Hashes a call, and queues the methods that it can reach. A lambda's body is identified by the
   * order in which it was found, since javac numbers those too.
   */
  void call(String owner, String name, String descriptor, boolean virtual) {
    name(owner);
    name(descriptor);
    ClassNode type = program.node(owner);
    if (type != null) {
      walk.hidden.uses(type);
    }
    MethodNode own = type == null ? null : declared(type, name, descriptor);
    if (own != null && (!virtual || (own.access & Opcodes.ACC_PRIVATE) != 0)) {
      hash.add((own.access & Opcodes.ACC_SYNTHETIC) != 0 ? "" : name).add(method(own));
      return;
    }
    hash.add(name);
    if (virtual && virtualCalls.add(List.of(name, descriptor))) {
      List.copyOf(instantiated).forEach(receiver -> inherited(receiver, name, descriptor));
    } else if (!virtual && type != null) {
      inherited(type, name, descriptor);
    }
    if (type == null && REFLECTION.matcher(owner + "." + name).matches()) {
      addWholeProgram();
    } else if (type == null && !callsJars && program.isInJar(owner)) {
      // A library may call any method of what it is given, by reflection.
      callsJars = true;
      List.copyOf(instantiated).forEach(this::wholeClass);
    }
  }

  private static @Nullable MethodNode declared(ClassNode type, String name, String descriptor) {
    return type.methods.stream()
        .filter(method -> method.name.equals(name) && method.desc.equals(descriptor))
        .findFirst()
        .orElse(null);
  }

  private void inherited(ClassNode receiver, String name, String descriptor) {
    for (ClassNode type : program.lineage(receiver)) {
      MethodNode method = declared(type, name, descriptor);
      if (method != null) {
        name(type.name);
        hash.add(name).add(method(method));
        if (type == receiver && (type.access & Opcodes.ACC_INTERFACE) == 0) {
          return;
        }
      }
    }
  }

  private int method(MethodNode method) {
    Integer known = methods.putIfAbsent(method, methods.size());
    if (known == null) {
      walk.later(() -> new InstructionWalk(walk).add(method));
    }
    return known == null ? methods.size() - 1 : known;
  }

  /** Notes that there is an instance of a class, or a lambda of an interface. */
  void instance(String name) {
    ClassNode type = program.node(name);
    if (type == null || !instantiated.add(type)) {
      return;
    }
    walk.hidden.uses(type);
    if (!program.isBuild(type)) {
      program.lineage(type).forEach(this::classDeclaration);
    }
    List.copyOf(virtualCalls).forEach(call -> inherited(type, call.get(0), call.get(1)));
    Set<String> foreign = foreignMethods(type);
    for (ClassNode node : program.lineage(type)) {
      for (MethodNode method : node.methods) {
        if ((method.access & Opcodes.ACC_STATIC) == 0 && foreign.contains(method.name)) {
          hash.add(method.name).add(method(method));
        }
      }
    }
    if (callsJars) {
      wholeClass(type);
    }
  }

  /** The names of the methods through which code that is not the user's can call an instance. */
  private Set<String> foreignMethods(ClassNode type) {
    Set<String> names = new HashSet<>();
    for (ClassNode node : program.lineage(type)) {
      for (String parent : UserClasses.parents(node)) {
        if (program.node(parent) == null && !parent.equals(UserClasses.BUILD_FILE)) {
          try {
            for (Class<?> up = program.load(parent); up != null; up = up.getSuperclass()) {
              Stream.concat(Stream.of(up.getMethods()), Stream.of(up.getDeclaredMethods()))
                  .filter(method -> !Modifier.isPrivate(method.getModifiers()))
                  .map(Method::getName)
                  .forEach(names::add);
            }
          } catch (ClassNotFoundException | LinkageError e) {
            throw new CodeFingerprint.Opaque("the class " + parent + " cannot be loaded");
          }
        }
      }
    }
    return names;
  }

  private void classDeclaration(ClassNode type) {
    name(type.name);
    UserClasses.parents(type).forEach(this::name);
    annotations(type.visibleAnnotations);
    for (FieldNode field : type.fields) {
      if ((field.access & Opcodes.ACC_STATIC) == 0) {
        name(field.desc);
        hash.add(field.name).add(field.access).add(String.valueOf(field.signature));
        annotations(field.visibleAnnotations);
      }
    }
  }

  void annotations(@Nullable List<?> items) {
    for (Object item : items == null ? List.of() : items) {
      if (item instanceof AnnotationNode annotation) {
        hash.add(annotation.desc);
        annotations(annotation.values);
      } else if (item instanceof List<?> list) {
        annotations(list);
      } else {
        hash.add(Arrays.deepToString(new Object[] {item}));
      }
    }
  }

  private void wholeClass(ClassNode type) {
    if (!program.isBuild(type) || reflects) {
      for (ClassNode node : program.lineage(type)) {
        node.methods.forEach(
            method ->
                hash.add(method.name.startsWith("lambda$") ? "" : method.name).add(method(method)));
      }
    }
  }

  /** Notes that code holds a class itself, as it does to hand that to a library. */
  void literal(String name) {
    ClassNode type = program.node(name);
    if (type != null && !program.isBuild(type)) {
      instance(name);
      wholeClass(type);
    }
  }

  /**
   * Adds every class, method and field of the program, since code that uses reflection may reach
   * any.
   */
  private void addWholeProgram() {
    if (reflects) {
      return;
    }
    if (!program.isWhole()) {
      throw new CodeFingerprint.Opaque("it uses reflection");
    }
    reflects = true;
    for (ClassNode type : program.all()) {
      classDeclaration(type);
      wholeClass(type);
      type.fields.forEach(
          field -> readField(type.name, field.name, (field.access & Opcodes.ACC_STATIC) != 0));
    }
  }

  /**
   * Notes that code reads a field. For a static one, its value and the methods that set it are
   * hashed.
   */
  void readField(String owner, String name, boolean isStatic) {
    ClassNode type = program.node(owner);
    if (type == null) {
      return;
    }
    if (!isStatic) {
      walk.values.fieldIsRead(name);
      return;
    }
    walk.hidden.uses(type);
    walk.hidden.readsStatic(name);
    for (ClassNode node : program.lineage(type)) {
      for (FieldNode field : node.fields) {
        if (field.name.equals(name) && statics.add(node.name + "." + name)) {
          walk.later(() -> walk.values.addStatic(node.name, name));
          if ((field.access & Opcodes.ACC_FINAL) == 0) {
            writersOf(name);
          }
        }
      }
    }
  }

  /**
   * Adds the methods that may still set a static field. Static initialisers and {@code define} are
   * left out, since what they have done shows in the field's value.
   */
  private void writersOf(String field) {
    for (ClassNode type : program.all()) {
      for (MethodNode method : type.methods) {
        boolean done =
            method.name.equals("<clinit>")
                || (method.name.equals("define") && program.isBuild(type));
        for (AbstractInsnNode instruction : method.instructions) {
          if (!done
              && instruction instanceof FieldInsnNode put
              && put.getOpcode() == Opcodes.PUTSTATIC
              && put.name.equals(field)) {
            hash.add(method(method));
          }
        }
      }
    }
  }
}
