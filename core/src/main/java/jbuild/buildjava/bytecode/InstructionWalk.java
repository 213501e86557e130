package jbuild.buildjava.bytecode;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodNode;

/**
 * Hashes one method's instructions for a {@link CodeWalk}, and reports the methods, fields and
 * classes that they use to {@link ReachableCode}.
 */
final class InstructionWalk extends MethodVisitor {
  private final Hash hash;
  private final ReachableCode code;
  private final IdentityHashMap<Label, Integer> labels = new IdentityHashMap<>();

  InstructionWalk(CodeWalk walk) {
    super(Opcodes.ASM9);
    this.hash = walk.hash;
    this.code = walk.code;
  }

  void add(MethodNode method) {
    hash.add(method.access & (Opcodes.ACC_STATIC | Opcodes.ACC_SYNCHRONIZED));
    code.name(method.desc);
    code.annotations(method.visibleAnnotations);
    method.accept(this);
  }

  private void label(Label label) {
    hash.add(labels.computeIfAbsent(label, first -> labels.size()));
  }

  @Override
  public void visitInsn(int opcode) {
    hash.add(opcode);
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    hash.add(opcode).add(operand);
  }

  @Override
  public void visitVarInsn(int opcode, int variable) {
    hash.add(opcode).add(variable);
  }

  @Override
  public void visitIincInsn(int variable, int increment) {
    hash.add(Opcodes.IINC).add(variable).add(increment);
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    hash.add(opcode);
    code.name(type);
    if (opcode == Opcodes.NEW) {
      code.instance(type);
    }
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    hash.add(opcode).add(name);
    code.name(owner);
    code.name(descriptor);
    if (opcode == Opcodes.GETSTATIC || opcode == Opcodes.GETFIELD) {
      code.readField(owner, name, opcode == Opcodes.GETSTATIC);
    } else if (opcode == Opcodes.PUTSTATIC) {
      code.writeStatic(owner);
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean onInterface) {
    hash.add(opcode);
    code.call(
        owner,
        name,
        descriptor,
        opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE);
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    hash.add(Opcodes.INVOKEDYNAMIC).add(name).add(bootstrap.getName());
    code.name(descriptor);
    Type result = Type.getReturnType(descriptor);
    if (result.getSort() == Type.OBJECT) {
      code.instance(result.getInternalName());
    }
    for (Object argument : arguments) {
      constant(argument);
    }
  }

  @Override
  public void visitLdcInsn(Object value) {
    hash.add(Opcodes.LDC);
    constant(value);
    if (value instanceof Type type && type.getSort() == Type.OBJECT) {
      code.literal(type.getInternalName());
    }
  }

  private void constant(Object value) {
    if (value instanceof Handle handle) {
      handle(handle);
    } else if (value instanceof Type type) {
      code.name(type.getDescriptor());
    } else if (value instanceof ConstantDynamic dynamic) {
      hash.add(dynamic.getName());
      for (int i = 0; i < dynamic.getBootstrapMethodArgumentCount(); i++) {
        constant(dynamic.getBootstrapMethodArgument(i));
      }
    } else {
      hash.add(value.getClass().getName()).add(value.toString());
    }
  }

  void handle(Handle handle) {
    int kind = handle.getTag();
    if (kind <= Opcodes.H_PUTSTATIC) {
      int opcode =
          kind == Opcodes.H_GETSTATIC || kind == Opcodes.H_PUTSTATIC
              ? Opcodes.GETSTATIC
              : Opcodes.GETFIELD;
      visitFieldInsn(opcode, handle.getOwner(), handle.getName(), handle.getDesc());
      return;
    }
    if (kind == Opcodes.H_NEWINVOKESPECIAL) {
      code.instance(handle.getOwner());
    }
    boolean virtual = kind == Opcodes.H_INVOKEVIRTUAL || kind == Opcodes.H_INVOKEINTERFACE;
    code.call(handle.getOwner(), handle.getName(), handle.getDesc(), virtual);
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    hash.add(opcode);
    label(target);
  }

  @Override
  public void visitLabel(Label label) {
    hash.add(-1);
    label(label);
  }

  @Override
  public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... targets) {
    visitLookupSwitchInsn(otherwise, IntStream.rangeClosed(min, max).toArray(), targets);
  }

  @Override
  public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] targets) {
    visitJumpInsn(Opcodes.LOOKUPSWITCH, otherwise);
    for (int i = 0; i < keys.length; i++) {
      visitJumpInsn(keys[i], targets[i]);
    }
  }

  @Override
  public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
    hash.add(Opcodes.MULTIANEWARRAY).add(dimensions);
    code.name(descriptor);
  }

  @Override
  public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
    List.of(start, end, handler).forEach(this::label);
    code.name(type == null ? "" : type);
  }
}
