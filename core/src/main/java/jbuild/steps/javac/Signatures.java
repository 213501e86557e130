package jbuild.steps.javac;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InnerClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Hashes what code in some packages can see of a jar's or a folder's classes, so that a change to a
 * method's body recompiles nothing.
 */
final class Signatures {
  private static final Pattern CLASS_IN_TYPE =
      Pattern.compile("(?:^|[(;<>)\\[+:^*-])[BCDFIJSZ]*L([^;<]+)");
  private static final int EXPOSED = Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED;

  private final Set<String> packages;
  private final Map<String, ClassNode> classes = new HashMap<>();
  private final SortedMap<String, Long> hashes = new TreeMap<>();

  /**
   * Starts an empty hash.
   *
   * @param packages the packages that are compiled, with slashes; their code also sees
   *     package-private members
   */
  Signatures(Set<String> packages) {
    this.packages = packages;
  }

  void add(String entry, byte[] bytes) {
    try {
      ClassNode type = new ClassNode();
      new ClassReader(bytes).accept(type, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
      if (type.module == null && entry.equals(type.name + ".class")) {
        classes.put(type.name, type);
        return;
      }
    } catch (RuntimeException e) {
      // It is of a newer Java, or damaged, and then every byte counts.
    }
    hashes.put(entry, new Hash().add(bytes, bytes.length).value());
  }

  /** Adds something else that the compiler can see. */
  void add(String name, long hash) {
    hashes.put(name, hash);
  }

  /** A hash of the visible classes, and of the hidden ones that those extend or name. */
  long hash() {
    Deque<ClassNode> todo = new ArrayDeque<>();
    classes.values().stream()
        .filter(type -> isVisible(type, accessOf(type)) && type.outerClass == null)
        .forEach(todo::add);
    for (ClassNode type = todo.poll(); type != null; type = todo.poll()) {
      if (!hashes.containsKey(type.name)) {
        hashes.put(type.name, strip(type));
        namesIn(type).map(classes::get).filter(Objects::nonNull).forEach(todo::add);
      }
    }
    Hash hash = new Hash();
    hashes.forEach((name, value) -> hash.add(name).add(value));
    return hash.value();
  }

  /** Returns a class's access flags. Those of a nested class are not in its header. */
  private static int accessOf(ClassNode type) {
    return type.innerClasses.stream()
        .filter(inner -> inner.name.equals(type.name))
        .mapToInt(inner -> inner.access)
        .findFirst()
        .orElse(type.access);
  }

  private boolean isVisible(ClassNode owner, int access) {
    boolean neighbour =
        packages.contains(owner.name.substring(0, Math.max(0, owner.name.lastIndexOf('/'))));
    return (access & (Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) == 0
        && (neighbour || (access & EXPOSED) != 0);
  }

  private long strip(ClassNode type) {
    type.fields.removeIf(field -> !isVisible(type, field.access));
    // A hidden abstract method keeps others from extending the class.
    type.methods.removeIf(
        method ->
            method.name.equals("<clinit>")
                || !(isVisible(type, method.access)
                    || (method.access & Opcodes.ACC_ABSTRACT) != 0));
    type.innerClasses.removeIf(
        inner ->
            !inner.name.equals(type.name)
                && !(type.name.equals(inner.outerName) && isVisible(type, inner.access)));
    type.fields.sort(Comparator.comparing((FieldNode field) -> field.name));
    type.methods.sort(Comparator.comparing((MethodNode method) -> method.name + method.desc));
    type.innerClasses.sort(Comparator.comparing((InnerClassNode inner) -> inner.name));
    type.nestMembers = null;
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    byte[] bytes = writer.toByteArray();
    return new Hash().add(bytes, bytes.length).value();
  }

  /** The classes that a class's signatures mention, or none if it cannot be read. */
  static Stream<String> namesIn(byte[] bytes) {
    ClassNode type = new ClassNode();
    try {
      new ClassReader(bytes).accept(type, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    } catch (RuntimeException e) {
      return Stream.empty();
    }
    return namesIn(type);
  }

  private static Stream<String> namesIn(ClassNode type) {
    List<@Nullable String> types = new ArrayList<>(Arrays.asList(type.signature));
    List<String> names = new ArrayList<>(type.interfaces);
    Stream.ofNullable(type.superName).forEach(names::add);
    type.fields.forEach(field -> Collections.addAll(types, field.desc, field.signature));
    for (MethodNode method : type.methods) {
      Collections.addAll(types, method.desc, method.signature);
      names.addAll(method.exceptions);
    }
    return Stream.concat(
        names.stream(),
        types.stream()
            .filter(Objects::nonNull)
            .flatMap(text -> CLASS_IN_TYPE.matcher(text).results())
            .map(found -> found.group(1)));
  }
}
