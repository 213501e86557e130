package jbuild.buildjava.bytecode;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.tree.ClassNode;

/**
 * Hashes the objects that an action holds, for a {@link CodeWalk}: their fields and elements, and
 * through {@link ReachableCode} the code of their classes and lambdas.
 */
final class ValueWalk {
  private final CodeWalk walk;
  private final Hash hash;
  private final IdentityHashMap<Object, Integer> seen = new IdentityHashMap<>();
  private final Set<String> fieldsRead = new HashSet<>();

  /**
   * The fields of the build's own object that no code has been seen to read so far, by name. Each
   * is hashed only once some code reads it.
   */
  private final Map<String, List<Runnable>> unread = new HashMap<>();

  ValueWalk(CodeWalk walk) {
    this.walk = walk;
    this.hash = walk.hash;
  }

  void fieldIsRead(String name) {
    if (fieldsRead.add(name)) {
      unread.getOrDefault(name, List.of()).forEach(walk::later);
    }
  }

  void addStatic(String owner, String name) {
    String where = owner.replace('/', '.') + "." + name;
    try {
      add(read(walk.program.load(owner).getDeclaredField(name), null), where);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new CodeFingerprint.Opaque(where + " cannot be read");
    }
  }

  private static @Nullable Object read(Field field, @Nullable Object holder) {
    try {
      field.setAccessible(true);
      return field.get(holder);
    } catch (IllegalAccessException | RuntimeException e) {
      throw new CodeFingerprint.Opaque(
          "it holds a " + field.getDeclaringClass().getName() + ", whose state is hidden");
    }
  }

  /**
   * Hashes an object, or queues it to be hashed.
   *
   * @param where names what holds it, for the message if it cannot be compared
   */
  void add(@Nullable Object value, String where) {
    if (value instanceof CodeFingerprint.Answers oracle) {
      walk.hidden.holds(oracle);
    }
    String text = asText(value);
    if (value == null || text != null) {
      String kind =
          value instanceof CodeFingerprint.Handle handle
              ? handle.storedKind()
              : value == null ? "" : value.getClass().getName();
      hash.add(kind).add(String.valueOf(text));
      return;
    }
    Integer known = seen.putIfAbsent(value, seen.size());
    hash.add(known == null ? -1 : known);
    if (known == null) {
      walk.later(() -> open(value, where));
    }
  }

  private @Nullable String asText(@Nullable Object value) {
    if (value instanceof CodeFingerprint.Handle handle) {
      return handle.identity();
    }
    if (value == null || !UserClasses.isJdk(value.getClass())) {
      return null;
    }
    if (value instanceof Path || value instanceof File) {
      Path path = value instanceof File file ? file.toPath() : (Path) value;
      return path.startsWith(walk.names.root()) ? "\0" + walk.names.of(path) : path.toString();
    }
    if (value instanceof DateTimeFormatter format) {
      return format
          + " "
          + format.getLocale()
          + " "
          + format.getZone()
          + " "
          + format.getResolverStyle();
    }
    boolean plain =
        value instanceof CharSequence
            || value instanceof Number
            || value instanceof Boolean
            || value instanceof Character
            || value instanceof Charset;
    return plain
        ? value.toString()
        : value.getClass() == Object.class
            ? ""
            : value instanceof Enum<?> constant ? constant.name() : null;
  }

  private void open(Object value, String where) {
    Class<?> type = value.getClass();
    if (type.isArray()) {
      walk.code.name(type.descriptorString());
      addAll(IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)), where);
    } else if (value instanceof Class<?> literal) {
      walk.code.name(literal.descriptorString());
      walk.code.literal(internalName(literal));
    } else if (value instanceof SerializedLambda lambda) {
      lambda(lambda, where);
    } else if (UserClasses.isJdk(type)) {
      hash.add(type.isHidden() ? "" : type.getName());
      ofTheJdk(value, where);
    } else if (type.isHidden() || (type.isSynthetic() && type.getName().startsWith("jbuild."))) {
      // In the program's jar, jbuild's own lambdas are synthetic classes.
      hidden(value, where);
    } else {
      walk.code.name(internalName(type));
      walk.code.instance(internalName(type));
      fields(value, where);
    }
  }

  private static String internalName(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  private void addAll(Stream<?> items, String where) {
    items.forEachOrdered(item -> add(item, where));
    hash.add(-2);
  }

  private void hidden(Object lambda, String where) {
    for (Class<?> face : lambda.getClass().getInterfaces()) {
      walk.code.instance(internalName(face));
    }
    SerializedLambda described = describe(lambda);
    if (described == null) {
      throw new CodeFingerprint.Opaque(where + " has a lambda whose interface is not Serializable");
    }
    lambda(described, where);
  }

  /**
   * Returns the method and the captured values of a serializable lambda, or null for any other
   * object.
   */
  static @Nullable SerializedLambda describe(Object lambda) {
    if (!lambda.getClass().isHidden()) {
      return null;
    }
    try {
      Method describe = lambda.getClass().getDeclaredMethod("writeReplace");
      describe.setAccessible(true);
      return (SerializedLambda) describe.invoke(lambda);
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  private void lambda(SerializedLambda lambda, String where) {
    new InstructionWalk(walk)
        .handle(
            new Handle(
                lambda.getImplMethodKind(),
                lambda.getImplClass(),
                lambda.getImplMethodName(),
                lambda.getImplMethodSignature(),
                false));
    addAll(
        IntStream.range(0, lambda.getCapturedArgCount()).mapToObj(lambda::getCapturedArg), where);
  }

  private void fields(Object value, String where) {
    ClassNode node = walk.program.node(internalName(value.getClass()));
    boolean onlyIfRead = node != null && walk.program.isBuild(node);
    Class<?> type = value.getClass();
    for (; !UserClasses.isJdk(type); type = type.getSuperclass()) {
      Field[] fields = type.getDeclaredFields();
      Arrays.sort(fields, Comparator.comparing(Field::getName));
      for (Field field : fields) {
        if (!Modifier.isStatic(field.getModifiers())) {
          Runnable add =
              () ->
                  add(
                      read(field, value),
                      field.getDeclaringClass().getName() + "." + field.getName());
          if (onlyIfRead && !fieldsRead.contains(field.getName())) {
            unread.computeIfAbsent(field.getName(), name -> new ArrayList<>()).add(add);
          } else {
            add.run();
          }
        }
      }
    }
    if (value instanceof Enum<?> constant) {
      hash.add(constant.name())
          .add(List.of(constant.getDeclaringClass().getEnumConstants()).indexOf(constant));
    } else if (type != Object.class && type != Record.class) {
      ofTheJdk(value, where);
    }
  }

  private void ofTheJdk(Object value, String where) {
    if (value instanceof Optional<?> optional) {
      addAll(optional.stream(), where);
    } else if (value instanceof Map.Entry<?, ?> entry) {
      addAll(Stream.of(entry.getKey(), entry.getValue()), where);
    } else if (value instanceof Collection<?> || value instanceof Map<?, ?>) {
      container(value, where);
    } else {
      serialized(value, where);
    }
  }

  private void container(Object value, String where) {
    add(
        value instanceof SortedSet<?> set
            ? set.comparator()
            : value instanceof SortedMap<?, ?> map ? map.comparator() : null,
        where);
    List<@Nullable Object> keys =
        new ArrayList<>(value instanceof Map<?, ?> map ? map.keySet() : (Collection<?>) value);
    if (CodeFingerprint.isUnordered(value)) {
      keys.sort(Comparator.comparing(this::sortKey));
    }
    addAll(keys.stream(), where);
    if (value instanceof Map<?, ?> map) {
      addAll(keys.stream().map(map::get), where);
    }
  }

  /**
   * The text by which the keys of an unordered container are sorted. A tie only costs a needless
   * run, when the order happens to differ.
   */
  private String sortKey(@Nullable Object key) {
    boolean readable = key instanceof Enum<?> || key instanceof Record || key instanceof Class<?>;
    return readable ? String.valueOf(key) : String.valueOf(asText(key));
  }

  /**
   * Hashes an object of the JDK by serializing it, since its fields are closed to reflection. The
   * objects that it holds are passed to {@link #add}.
   */
  private void serialized(Object value, String where) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out =
        new ObjectOutputStream(bytes) {
          private boolean first = true;

          {
            enableReplaceObject(true);
          }

          @Override
          protected @Nullable Object replaceObject(Object inner) {
            if (first && !(inner instanceof SerializedLambda)) {
              first = false;
              return inner;
            }
            add(inner, where);
            return null;
          }
        }) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new CodeFingerprint.Opaque(
          where + " has a " + value.getClass().getName() + ", which cannot be compared");
    }
    hash.add(bytes.toByteArray(), bytes.size());
  }
}
