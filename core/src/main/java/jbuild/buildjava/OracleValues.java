package jbuild.buildjava;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.stream.Stream;
import jbuild.buildjava.bytecode.CodeFingerprint;
import jbuild.files.Names;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and decodes oracles' questions and answers. The stored form is a letter for the type, and
 * then the content.
 */
final class OracleValues {
  /** The components of each record class. Looking them up is slow. */
  private static final ClassValue<RecordComponent[]> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          RecordComponent[] components = type.getRecordComponents();
          Stream.of(components).forEach(component -> component.getAccessor().setAccessible(true));
          return components;
        }
      };

  private static final ClassValue<Constructor<?>> CONSTRUCTORS =
      new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> type) {
          try {
            Constructor<?> constructor =
                type.getDeclaredConstructor(
                    Stream.of(COMPONENTS.get(type))
                        .map(RecordComponent::getType)
                        .toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return constructor;
          } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(e);
          }
        }
      };

  private final Names names;
  private final ClassLoader loader;

  /**
   * Whether to use the short forms. A user's stored answers were made without those, and must stay
   * equal.
   */
  private final boolean compact;

  OracleValues(UserCode code) {
    this.names = code.names();
    this.compact = code.isExtension();
    this.loader = code.program().loader();
  }

  byte[] encode(@Nullable Object value) {
    Bytes.Out out = new Bytes.Out();
    if (value == null) {
      out.number('0');
    } else if (value instanceof String text) {
      out.number('t').text(text);
    } else if (compact && value instanceof Boolean truth) {
      out.number(truth ? 'y' : 'n');
    } else if (compact && value instanceof Integer number) {
      out.number('i').hash(number);
    } else if (compact && value instanceof Double number) {
      out.number('d').hash(Double.doubleToLongBits(number));
    } else if (compact && value instanceof Record record) {
      items(
          out.number('R').text(record.getClass().getName()),
          components(record).map(pair -> ((List<?>) pair).get(1)),
          false);
    } else if (value instanceof Path path) {
      boolean inside = path.startsWith(names.root());
      out.number(inside ? 'p' : 'P').text(inside ? names.of(path) : path.toString());
    } else if (value instanceof Enum<?> constant) {
      out.number('e').text(constant.getDeclaringClass().getName()).text(constant.name());
    } else if (value instanceof Optional<?> optional) {
      items(out.number('o'), optional.stream(), false);
    } else if (value instanceof List<?> list) {
      items(out.number('l'), list.stream(), false);
    } else if (value instanceof Set<?> set && !(set instanceof SortedSet<?>)) {
      items(out.number('s'), set.stream(), CodeFingerprint.isUnordered(set));
    } else if (value instanceof Map<?, ?> map) {
      Stream<?> pairs =
          map.entrySet().stream().map(pair -> Arrays.asList(pair.getKey(), pair.getValue()));
      boolean natural = map instanceof SortedMap<?, ?> sorted && sorted.comparator() == null;
      items(out.number(natural ? 'M' : 'm'), pairs, CodeFingerprint.isUnordered(map));
    } else if (value instanceof Record record) {
      items(out.number('r').text(record.getClass().getName()), components(record), false);
    } else {
      out.number('j').blob(serialize(value));
    }
    return out.toArray();
  }

  private void items(Bytes.Out out, Stream<?> items, boolean sort) {
    Stream<byte[]> encoded = items.map(this::encode);
    List<byte[]> all = (sort ? encoded.sorted(Arrays::compare) : encoded).toList();
    out.number(all.size());
    all.forEach(out::blob);
  }

  private static Stream<?> components(Record record) {
    List<@Nullable Object> values = new ArrayList<>();
    try {
      for (RecordComponent component : COMPONENTS.get(record.getClass())) {
        Method accessor = component.getAccessor();
        values.add(Arrays.asList(component.getName(), accessor.invoke(record)));
      }
    } catch (ReflectiveOperationException e) {
      throw ApiError.unchecked(e);
    }
    return values.stream();
  }

  private static byte[] serialize(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new ApiError(
          "a %s cannot be a question or an answer. Use texts, numbers, paths, enums, records, collections of those, or something serializable"
              .formatted(value.getClass().getName()));
    }
    return bytes.toByteArray();
  }

  /**
   * The value that has a stored form.
   *
   * @throws IllegalArgumentException if its classes have changed too much for that
   */
  @Nullable Object decode(byte[] bytes) {
    Bytes.In in = new Bytes.In(bytes);
    int type = in.count();
    try {
      return switch (type) {
        case '0' -> null;
        case 't' -> in.text();
        case 'y', 'n' -> type == 'y';
        case 'i' -> (int) in.hash();
        case 'd' -> Double.longBitsToDouble(in.hash());
        case 'R' ->
            CONSTRUCTORS
                .get(Class.forName(in.text(), true, loader))
                .newInstance(items(in).toArray());
        case 'p' -> names.path(in.text());
        case 'P' -> Path.of(in.text());
        case 'e' -> constant(Class.forName(in.text(), true, loader), in.text());
        case 'o' -> items(in).stream().findFirst();
        case 'l' -> items(in);
        case 's' -> new LinkedHashSet<>(items(in));
        case 'm', 'M' -> pairs(in, type == 'M' ? new TreeMap<>() : new LinkedHashMap<>());
        case 'r' ->
            record(Class.forName(in.text(), true, loader), pairs(in, new LinkedHashMap<>()));
        default -> deserialize(in.blob());
      };
    } catch (ReflectiveOperationException | IOException | RuntimeException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private List<@Nullable Object> items(Bytes.In in) {
    List<@Nullable Object> items = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      items.add(decode(in.blob()));
    }
    return items;
  }

  private Map<Object, Object> pairs(Bytes.In in, Map<Object, Object> map) {
    for (Object item : items(in)) {
      List<?> pair = (List<?>) requireNonNull(item);
      map.put(pair.get(0), pair.get(1));
    }
    return map;
  }

  private static Object constant(Class<?> type, String name) {
    return Stream.of(type.getEnumConstants())
        .filter(one -> ((Enum<?>) one).name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static Object record(Class<?> type, Map<Object, Object> values)
      throws ReflectiveOperationException {
    RecordComponent[] components = COMPONENTS.get(type);
    if (!Stream.of(components)
        .map(RecordComponent::getName)
        .toList()
        .equals(List.copyOf(values.keySet()))) {
      throw new NoSuchFieldException(type.getName());
    }
    return CONSTRUCTORS.get(type).newInstance(values.values().toArray());
  }

  @SuppressWarnings("BanSerializableRead") // These are the project's own state and its own classes.
  private Object deserialize(byte[] bytes) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes)) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
            return Class.forName(type.getName(), false, loader);
          }
        }) {
      return in.readObject();
    }
  }
}
