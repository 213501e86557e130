package jbuild.buildjava.bytecode;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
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
 * Tells what a class's static initialiser may change outside that class. What it does to its own
 * fields shows in their values, but its other effects may happen only after the fingerprint was
 * computed, so such an initialiser's code must be hashed.
 */
final class StaticInitializers {
  private static final Pattern IMMUTABLE =
      Pattern.compile(
          ".|Ljava/(lang/(String|Boolean|Character|Byte|Short|Integer|Long|Float|Double|Class)"
              + "|nio/file/Path|nio/charset/Charset|util/regex/Pattern|util/Locale|math/\\w+|time/.*);");
  private static final Pattern SETS_JDK_STATE =
      Pattern.compile("(set|clear|add|insert|remove|register)[A-Z].*|getProperties");

  /**
   * What an initialiser may change.
   *
   * @param fields the names of static fields in the user's other classes
   * @param foreign whether it may change the state of a library or of the JDK
   */
  record Effects(Set<String> fields, boolean foreign) {
    boolean any() {
      return foreign || !fields.isEmpty();
    }
  }

  private final UserClasses program;
  private final Map<ClassNode, Effects> known = new ConcurrentHashMap<>();

  StaticInitializers(UserClasses program) {
    this.program = program;
  }

  static @Nullable MethodNode of(ClassNode type) {
    return type.methods.stream()
        .filter(method -> method.name.equals("<clinit>"))
        .findFirst()
        .orElse(null);
  }

  Effects effectsOf(ClassNode type) {
    return known.computeIfAbsent(type, same -> new Scan(type).run());
  }

  /** Whether a value of a type cannot change. An enum can, if it has fields that can. */
  private boolean isImmutable(String descriptor, boolean enums) {
    if (IMMUTABLE.matcher(descriptor).matches()) {
      return true;
    }
    ClassNode type = enums ? program.node(Type.getType(descriptor).getInternalName()) : null;
    return type != null
        && (type.access & Opcodes.ACC_ENUM) != 0
        && type.fields.stream()
            .filter(field -> (field.access & Opcodes.ACC_STATIC) == 0)
            .allMatch(
                field -> (field.access & Opcodes.ACC_FINAL) != 0 && isImmutable(field.desc, false));
  }

  /** A walk over the user's methods that one initialiser can call. */
  private final class Scan {
    private final ClassNode owner;
    private final Set<MethodNode> seen = new HashSet<>();
    private final Deque<MethodNode> todo = new ArrayDeque<>();
    private final Set<String> fields = new HashSet<>();
    private boolean foreign;

    Scan(ClassNode owner) {
      this.owner = owner;
    }

    Effects run() {
      for (MethodNode method = of(owner); method != null; method = todo.poll()) {
        method.instructions.forEach(this::instruction);
      }
      return new Effects(fields, foreign);
    }

    private void instruction(AbstractInsnNode instruction) {
      if (instruction instanceof FieldInsnNode field) {
        field(field);
      } else if (instruction instanceof MethodInsnNode call) {
        call(call.owner, call.name, call.getOpcode() == Opcodes.INVOKESTATIC);
      } else if (instruction instanceof InvokeDynamicInsnNode dynamic) {
        for (Object argument : dynamic.bsmArgs) {
          if (argument instanceof Handle handle) {
            call(handle.getOwner(), handle.getName(), handle.getTag() == Opcodes.H_INVOKESTATIC);
          }
        }
      }
    }

    private void field(FieldInsnNode field) {
      boolean changes =
          field.getOpcode() == Opcodes.PUTSTATIC
              || (field.getOpcode() == Opcodes.GETSTATIC && !isImmutable(field.desc, true));
      // An inherited field is named by the class that uses it. javac's own fields begin with $.
      boolean own =
          field.owner.equals(owner.name)
              && owner.fields.stream().anyMatch(declared -> declared.name.equals(field.name));
      if (changes && !own && !field.name.startsWith("$")) {
        if (program.node(field.owner) != null) {
          fields.add(field.name);
        } else {
          foreign |= program.isInJar(field.owner);
        }
      }
    }

    /**
     * Follows a call. After a constructor of the user's, any instance method of that class may run.
     */
    private void call(String className, String name, boolean isStatic) {
      ClassNode type = program.node(className);
      if (type == null) {
        foreign |=
            program.isInJar(className) || (isStatic && SETS_JDK_STATE.matcher(name).matches());
        return;
      }
      for (ClassNode node : program.lineage(type)) {
        for (MethodNode method : node.methods) {
          boolean ofInstance = name.equals("<init>") && (method.access & Opcodes.ACC_STATIC) == 0;
          if ((ofInstance || method.name.equals(name)) && seen.add(method)) {
            todo.add(method);
          }
        }
      }
    }
  }
}
