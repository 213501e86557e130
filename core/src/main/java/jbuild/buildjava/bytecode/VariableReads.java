package jbuild.buildjava.bytecode;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Handle;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The build variables that a program's actions may read without having declared them.
 *
 * @param names the names that appear as constants in calls of {@code var}
 * @param any whether any variable may be read, as when a name is computed at run time
 */
public record VariableReads(Set<String> names, boolean any) {
  /** Finds the calls of {@code var} in the program's bytecode. */
  public static VariableReads of(UserClasses program) {
    Set<String> names = new HashSet<>();
    boolean any = !program.isWhole();
    for (ClassNode type : any ? List.<ClassNode>of() : program.all()) {
      for (MethodNode method : type.methods) {
        for (AbstractInsnNode instruction : method.instructions) {
          if (instruction instanceof MethodInsnNode call && reads(call.owner, call.name)) {
            AbstractInsnNode name = call.getPrevious();
            if (call.desc.contains(";Ljava") && name instanceof LdcInsnNode) {
              name = name.getPrevious();
            } else if (call.desc.contains(";Ljava")) {
              name = null;
            }
            if (name instanceof LdcInsnNode text) {
              names.add(text.cst.toString());
            } else {
              any = true;
            }
          } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
            any |=
                Stream.of(lambda.bsmArgs)
                    .anyMatch(a -> a instanceof Handle to && reads(to.getOwner(), to.getName()));
          }
        }
      }
    }
    return new VariableReads(names, any);
  }

  private static boolean reads(String owner, String method) {
    return method.equals("var")
        && (owner.equals("jbuild/api/Job") || owner.equals("jbuild/api/Context"));
  }
}
