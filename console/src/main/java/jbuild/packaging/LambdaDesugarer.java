package jbuild.packaging;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Turns the lambdas in the program's jar into ordinary classes. Java links each lambda when it is
 * first reached, even with a class-data archive, and that took a quarter of a build with nothing to
 * do.
 *
 * <p>For each lambda, the class that has it gets a static bridge method, which converts the
 * arguments and calls the body. A new class holds the captured values, and calls the bridge.
 * Serializable lambdas stay as they are.
 */
public final class LambdaDesugarer {
  /**
   * The API is left alone, and so is the site's code, whose class files decide when pages are made
   * again.
   */
  private static final Pattern CHOSEN = Pattern.compile("/jbuild/(?!api/|site/).*\\.class");

  private static final String FACTORY = "create";
  private static final String INSTANCE = "INSTANCE";
  private static final Type OBJECT = Type.getType(Object.class);

  private final ClassNode host = new ClassNode();

  /** The bytes of the new classes, by their internal names. */
  private final Map<String, byte[]> generated = new LinkedHashMap<>();

  private LambdaDesugarer() {}

  /** Rewrites the jar whose path is the one argument. */
  public static void main(String[] arguments) throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(Path.of(arguments[0]));
        Stream<Path> files = Files.walk(jar.getPath("/jbuild"))) {
      for (Path file : files.filter(path -> CHOSEN.matcher(path.toString()).matches()).toList()) {
        for (Map.Entry<String, byte[]> rewritten : desugar(Files.readAllBytes(file)).entrySet()) {
          Files.write(jar.getPath("/" + rewritten.getKey() + ".class"), rewritten.getValue());
        }
      }
    }
  }

  /**
   * Returns the classes that replace one, by their internal names. There are none if it has no
   * lambda.
   */
  static Map<String, byte[]> desugar(byte[] original) {
    LambdaDesugarer desugarer = new LambdaDesugarer();
    new ClassReader(original).accept(desugarer.host, 0);
    return desugarer.run();
  }

  private Map<String, byte[]> run() {
    for (MethodNode method : List.copyOf(host.methods)) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof InvokeDynamicInsnNode site
            && site.bsm.getName().equals("metafactory")) {
          String name = host.name + "$Lambda" + generated.size();
          generated.put(name, lambdaClass(Type.getObjectType(name), site, addBridge(site)));
          method.instructions.set(
              site, new MethodInsnNode(Opcodes.INVOKESTATIC, name, FACTORY, site.desc));
        }
      }
    }
    if (!generated.isEmpty()) {
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      host.accept(writer);
      generated.put(host.name, writer.toByteArray());
    }
    return generated;
  }

  private boolean isInterface() {
    return (host.access & Opcodes.ACC_INTERFACE) != 0;
  }

  /**
   * Adds a method that takes the captured values and then the arguments of the interface's method.
   */
  private Method addBridge(InvokeDynamicInsnNode site) {
    Type[] captured = Type.getArgumentTypes(site.desc);
    Type erased = (Type) site.bsmArgs[0];
    Handle body = (Handle) site.bsmArgs[1];
    Type[] specific = ((Type) site.bsmArgs[2]).getArgumentTypes();
    Method bridge =
        new Method(
            "lambda$bridge$" + generated.size(),
            erased.getReturnType(),
            Stream.concat(Stream.of(captured), Stream.of(erased.getArgumentTypes()))
                .toArray(Type[]::new));
    int access =
        Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC | (isInterface() ? Opcodes.ACC_PUBLIC : 0);
    GeneratorAdapter code = new GeneratorAdapter(access, bridge, null, null, host);

    Type owner = Type.getObjectType(body.getOwner());
    boolean constructs = body.getTag() == Opcodes.H_NEWINVOKESPECIAL;
    List<Type> wanted = new ArrayList<>(List.of(Type.getArgumentTypes(body.getDesc())));
    if (constructs) {
      code.newInstance(owner);
      code.dup();
    } else if (body.getTag() != Opcodes.H_INVOKESTATIC) {
      wanted.add(0, owner);
    }
    for (int i = 0; i < wanted.size(); i++) {
      code.loadArg(i);
      if (i >= captured.length) {
        Type given = specific[i - captured.length];
        if (!isPrimitive(given)) {
          code.checkCast(given);
        }
        convert(code, given, wanted.get(i));
      }
    }
    int call =
        constructs
            ? Opcodes.INVOKESPECIAL
            : body.getTag() == Opcodes.H_INVOKESTATIC
                ? Opcodes.INVOKESTATIC
                : body.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
    code.visitMethodInsn(call, body.getOwner(), body.getName(), body.getDesc(), body.isInterface());
    // A result that the interface does not want may stay on the stack.
    if (!bridge.getReturnType().equals(Type.VOID_TYPE)) {
      convert(
          code, constructs ? owner : Type.getReturnType(body.getDesc()), bridge.getReturnType());
      if (!isPrimitive(bridge.getReturnType())) {
        code.checkCast(bridge.getReturnType());
      }
    }
    code.returnValue();
    code.endMethod();
    return bridge;
  }

  private static boolean isPrimitive(Type type) {
    return type.getSort() < Type.ARRAY;
  }

  private static void convert(GeneratorAdapter code, Type from, Type to) {
    if (isPrimitive(from) && isPrimitive(to)) {
      code.cast(from, to);
    } else if (isPrimitive(from)) {
      code.valueOf(from);
    } else if (isPrimitive(to)) {
      code.unbox(to);
    }
  }

  private byte[] lambdaClass(Type type, InvokeDynamicInsnNode site, Method bridge) {
    Type[] captured = Type.getArgumentTypes(site.desc);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    String[] interfaces = {Type.getReturnType(site.desc).getInternalName()};
    writer.visit(
        host.version,
        Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC | Opcodes.ACC_SUPER,
        type.getInternalName(),
        null,
        OBJECT.getInternalName(),
        interfaces);
    Method constructor = addConstructor(writer, type, captured);
    addFactory(writer, type, new Method(FACTORY, site.desc), constructor);

    GeneratorAdapter code =
        new GeneratorAdapter(
            Opcodes.ACC_PUBLIC,
            new Method(site.name, ((Type) site.bsmArgs[0]).getDescriptor()),
            null,
            null,
            writer);
    for (int i = 0; i < captured.length; i++) {
      code.loadThis();
      code.getField(type, "captured" + i, captured[i]);
    }
    code.loadArgs();
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, host.name, bridge.getName(), bridge.getDescriptor(), isInterface());
    code.returnValue();
    code.endMethod();
    return writer.toByteArray();
  }

  private static Method addConstructor(ClassWriter writer, Type type, Type[] captured) {
    Method constructor = new Method("<init>", Type.VOID_TYPE, captured);
    GeneratorAdapter code =
        new GeneratorAdapter(Opcodes.ACC_PRIVATE, constructor, null, null, writer);
    code.loadThis();
    code.invokeConstructor(OBJECT, new Method("<init>", "()V"));
    for (int i = 0; i < captured.length; i++) {
      writer.visitField(
          Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL,
          "captured" + i,
          captured[i].getDescriptor(),
          null,
          null);
      code.loadThis();
      code.loadArg(i);
      code.putField(type, "captured" + i, captured[i]);
    }
    code.returnValue();
    code.endMethod();
    return constructor;
  }

  /** As in Java itself, a lambda that captures nothing has only one instance. */
  private static void addFactory(
      ClassWriter writer, Type type, Method factory, Method constructor) {
    boolean single = constructor.getArgumentTypes().length == 0;
    GeneratorAdapter code =
        new GeneratorAdapter(
            Opcodes.ACC_STATIC,
            single ? new Method("<clinit>", "()V") : factory,
            null,
            null,
            writer);
    code.newInstance(type);
    code.dup();
    code.loadArgs();
    code.invokeConstructor(type, constructor);
    if (single) {
      writer.visitField(
          Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL,
          INSTANCE,
          type.getDescriptor(),
          null,
          null);
      code.putStatic(type, INSTANCE, type);
      code.returnValue();
      code.endMethod();
      code = new GeneratorAdapter(Opcodes.ACC_STATIC, factory, null, null, writer);
      code.getStatic(type, INSTANCE, type);
    }
    code.returnValue();
    code.endMethod();
  }
}
