package jbuild.steps.javac;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.errors.Failure;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds the sources that must be compiled along with others. javac makes other bridge methods,
 * lambdas and constructors of anonymous classes if it reads a supertype from a class file.
 */
final class Supertypes {
  private Supertypes() {}

  /** The names of the sources that declare what the classes and lambdas of some sources extend. */
  static Set<String> sourcesFor(Set<String> sources, CompiledSources module) {
    Deque<String> todo = new ArrayDeque<>();
    module
        .origins()
        .forEach(
            (path, source) -> {
              if (sources.contains(source)) {
                todo.add(path.substring(0, path.lastIndexOf('.')));
                todo.addAll(lambdasIn(requireNonNull(module.classes().get(path))));
              }
            });
    Set<String> seen = new HashSet<>();
    Set<String> found = new HashSet<>();
    for (String type = todo.poll(); type != null; type = todo.poll()) {
      byte[] bytes = module.classes().get(type + ".class");
      if (bytes != null && seen.add(type)) {
        found.add(requireNonNull(module.origins().get(type + ".class")));
        ClassReader reader = read(bytes);
        Stream.ofNullable(reader.getSuperName()).forEach(todo::add);
        Collections.addAll(todo, reader.getInterfaces());
      }
    }
    return found;
  }

  /** The interfaces that a class's lambdas and method references implement. */
  private static List<String> lambdasIn(byte[] bytes) {
    ClassNode type = new ClassNode();
    read(bytes).accept(type, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    List<String> interfaces = new ArrayList<>();
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof InvokeDynamicInsnNode call
            && call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")) {
          interfaces.add(Type.getReturnType(call.desc).getInternalName());
          for (Object argument : call.bsmArgs) {
            if (argument instanceof Type marker && marker.getSort() == Type.OBJECT) {
              interfaces.add(marker.getInternalName());
            }
          }
        }
      }
    }
    return interfaces;
  }

  private static ClassReader read(byte[] bytes) {
    try {
      return new ClassReader(bytes);
    } catch (IllegalArgumentException e) {
      throw new Failure("its classes are of a Java that is too new to be read.");
    }
  }
}
