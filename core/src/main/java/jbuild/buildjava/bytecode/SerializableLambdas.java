package jbuild.buildjava.bytecode;

import java.lang.invoke.LambdaMetafactory;
import java.util.Arrays;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Rewrites a class so that all its lambdas are serializable. Serialization is the only way to learn
 * which method a lambda object runs, and what it has captured.
 */
final class SerializableLambdas {
  private static final String FACTORY = "java/lang/invoke/LambdaMetafactory";
  private static final Handle FLEXIBLE =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          FACTORY,
          "altMetafactory",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;"
              + "[Ljava/lang/Object;)Ljava/lang/invoke/CallSite;",
          false);

  private SerializableLambdas() {}

  static byte[] rewrite(byte[] classFile) {
    ClassWriter writer = new ClassWriter(0);
    ClassVisitor rewriter =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String type, String signature, String[] exceptions) {
            return new Rewriter(super.visitMethod(access, name, type, signature, exceptions));
          }
        };
    new ClassReader(classFile).accept(rewriter, 0);
    return writer.toByteArray();
  }

  private static final class Rewriter extends MethodVisitor {
    Rewriter(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String type, Handle bootstrap, Object... arguments) {
      if (!bootstrap.getOwner().equals(FACTORY)) {
        super.visitInvokeDynamicInsn(name, type, bootstrap, arguments);
        return;
      }
      Object[] flagged = Arrays.copyOf(arguments, Math.max(4, arguments.length));
      flagged[3] =
          (flagged[3] == null ? 0 : (Integer) flagged[3]) | LambdaMetafactory.FLAG_SERIALIZABLE;
      super.visitInvokeDynamicInsn(name, type, FLEXIBLE, flagged);
    }
  }
}
