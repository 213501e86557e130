package jbuild.buildjava.bytecode;

import java.io.Serializable;
import java.lang.invoke.SerializedLambda;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Adds to a {@link CodeWalk} the code that can run although no instruction leads to it: the methods
 * of objects which an oracle or a library hands over, and static initialisers. It comes after all
 * else and adds nothing where there is no such code, so that the stored fingerprints of other
 * actions stay valid.
 */
final class HiddenCode {
  private static final Pattern CLASS_IN_SIGNATURE =
      Pattern.compile("(?:^|[(;<>)\\[+:^*-])[BCDFIJSZ]*L([^;<]+)");

  private final CodeWalk walk;
  private final UserClasses program;
  private final ReachableCode code;

  private final List<CodeFingerprint.Answers> oracles = new ArrayList<>();
  private final Set<ClassNode> used = new LinkedHashSet<>();
  private final Set<String> staticsRead = new HashSet<>();
  private final Set<ClassNode> initialized = new HashSet<>();
  private final Set<ClassNode> inspected = new HashSet<>();
  private int oraclesDone;

  HiddenCode(CodeWalk walk, ReachableCode code) {
    this.walk = walk;
    this.program = walk.program;
    this.code = code;
  }

  /** Notes that the code can ask an oracle. */
  void holds(CodeFingerprint.Answers oracle) {
    if (oracles.stream().noneMatch(known -> known.identity().equals(oracle.identity()))) {
      oracles.add(oracle);
    }
  }

  /** Notes that the code uses a class in a way that may initialise it. */
  void uses(ClassNode type) {
    used.add(type);
  }

  void readsStatic(String name) {
    staticsRead.add(name);
  }

  /** Adds what follows from all that was found so far. That may give the walk more to do. */
  void add() {
    while (oraclesDone < oracles.size()) {
      addAnswers(oracles.get(oraclesDone++));
    }
    List<ClassNode> objects = code.instantiated();
    for (int done = 0; code.callsJars() && done < objects.size(); objects = code.instantiated()) {
      for (ClassNode type : objects.subList(done, objects.size())) {
        if (!program.isBuild(type)) {
          program.lineage(type).stream().filter(inspected::add).forEach(this::addDeclarations);
        }
      }
      done = objects.size();
    }
    addInitializers();
  }

  /**
   * Adds the classes that an oracle's answer may have. It may be any object that the oracle's code
   * makes or holds, provided that the oracle can pass it on.
   */
  private void addAnswers(CodeFingerprint.Answers oracle) {
    if (walk.followsOracles) {
      walk.values.add(oracle.answerer(), oracle.identity());
      return;
    }
    if (isPlain(oracle.answerer(), Type::getReturnType)) {
      return;
    }
    CodeWalk inner = new CodeWalk(program, walk.names, new Hash(), true);
    List<ClassNode> types;
    try {
      inner.run(oracle.answerer());
      types = inner.code.reflects() ? program.all() : inner.code.instantiated();
    } catch (CodeFingerprint.Opaque e) {
      types = program.all();
    }
    addInstances(types, oracle.isShared());
    if (oracle.isShared()) {
      // The answer may hold a lambda of the oracle's, which calls this code's objects.
      code.addCallsOf(inner.code);
    }
  }

  /**
   * Adds the classes that a question may have, to the fingerprint of an oracle's own code. Any
   * action may have made the question.
   */
  void addQuestions(Object answerer) {
    if (!isPlain(answerer, method -> method.getArgumentTypes()[1])) {
      addInstances(program.all(), false);
      addInstances(List.copyOf(used), false);
    }
  }

  /** Whether an answerer's question or answer is of a type that holds nothing of the user's. */
  private static boolean isPlain(Object answerer, UnaryOperator<Type> part) {
    SerializedLambda lambda = ValueWalk.describe(answerer);
    return lambda != null
        && part.apply(Type.getMethodType(lambda.getInstantiatedMethodType()))
            .getDescriptor()
            .matches(
                "Ljava/(lang/(Void|String|StringBuilder|Boolean|Character|Byte|Short|Integer|Long"
                    + "|Float|Double)|nio/file/Path|io/File|math/\\w+|time/\\w+);");
  }

  private void addInstances(List<ClassNode> types, boolean anyObject) {
    for (ClassNode type : types) {
      if (!program.isBuild(type) && (anyObject || canBeStored(type))) {
        code.instance(type.name);
      }
    }
  }

  private boolean canBeStored(ClassNode type) {
    try {
      Class<?> loaded = program.load(type.name);
      return Stream.of(Record.class, Serializable.class, Collection.class, Map.class)
          .anyMatch(kind -> kind.isAssignableFrom(loaded));
    } catch (ClassNotFoundException | LinkageError e) {
      return true;
    }
  }

  /**
   * Adds a class's annotations and the classes that its declarations name. A library that fills an
   * object in by reflection may create instances of those.
   */
  private void addDeclarations(ClassNode type) {
    List<@Nullable Object> named = new ArrayList<>();
    if (type.signature != null && (type.access & Opcodes.ACC_ENUM) == 0) {
      code.name(type.signature);
    }
    named.add(type.signature);
    named.add(type.visibleAnnotations);
    for (FieldNode field : type.fields) {
      if ((field.access & Opcodes.ACC_STATIC) != 0) {
        code.annotations(field.visibleAnnotations);
      } else if ((field.access & Opcodes.ACC_SYNTHETIC) == 0) {
        Collections.addAll(named, field.desc, field.signature, field.visibleAnnotations);
      }
    }
    for (MethodNode method : type.methods) {
      if ((method.access & Opcodes.ACC_SYNTHETIC) == 0) {
        Collections.addAll(named, method.desc, method.signature, method.visibleAnnotations);
        if (method.visibleParameterAnnotations != null) {
          for (List<AnnotationNode> annotations : method.visibleParameterAnnotations) {
            code.annotations(annotations);
            named.add(annotations);
          }
        }
      }
    }
    addClassesIn(named);
  }

  private void addClassesIn(@Nullable Object item) {
    if (item instanceof List<?> list) {
      list.forEach(this::addClassesIn);
    } else if (item instanceof AnnotationNode annotation) {
      addClassesIn(annotation.values);
    } else if (item instanceof String || item instanceof Type) {
      CLASS_IN_SIGNATURE
          .matcher(item.toString())
          .results()
          .flatMap(found -> Stream.ofNullable(program.node(found.group(1))))
          .forEach(this::addWithSubclasses);
    }
  }

  /**
   * Counts a class and all its subclasses as instantiated, since the data may tell a library which
   * one to create.
   */
  private void addWithSubclasses(ClassNode type) {
    Stream.concat(Stream.of(type), program.all().stream())
        .filter(other -> !program.isBuild(other) && program.lineage(other).contains(type))
        .forEach(other -> code.instance(other.name));
  }

  private void addInitializers() {
    StaticInitializers initializers = program.initializers();
    for (ClassNode type : List.copyOf(used)) {
      program.lineage(type).stream()
          .filter(node -> initializers.effectsOf(node).any())
          .forEach(this::addInitializer);
    }
    if (!staticsRead.isEmpty()) {
      program.all().stream()
          .filter(type -> !Collections.disjoint(initializers.effectsOf(type).fields(), staticsRead))
          .forEach(this::addInitializer);
    }
  }

  /**
   * Adds a class's static initialiser. The build class's own is left out, since it has run before
   * any value is hashed.
   */
  private void addInitializer(ClassNode type) {
    MethodNode initializer = StaticInitializers.of(type);
    if (initializer != null && !program.isBuild(type) && initialized.add(type)) {
      code.call(type.name, initializer.name, initializer.desc, false);
    }
  }
}
