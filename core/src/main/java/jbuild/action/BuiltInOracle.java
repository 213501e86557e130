package jbuild.action;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import jbuild.errors.BadRequest;
import jbuild.errors.Failure;
import jbuild.errors.IoErrors;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A cached oracle that belongs to a built-in step. Its answers are made of texts, numbers, truth
 * values, lists and maps.
 *
 * @param fingerprint a hash that changes whenever the oracle's code would answer differently
 */
public record BuiltInOracle(long fingerprint, Body body) implements OracleDefinition {
  /** The code of the oracle. */
  @FunctionalInterface
  public interface Body {
    /** Works out the answer to a question. */
    Object answer(ActionContext context, String question) throws IOException;
  }

  @Override
  public Kind kind() {
    return Kind.CACHED;
  }

  @Override
  public boolean understands(String question) {
    return true;
  }

  @Override
  public Object answer(ActionContext context, String question) {
    try {
      return body.answer(context, question);
    } catch (BadRequest e) {
      throw new Failure(requireNonNull(e.getMessage()));
    } catch (IOException e) {
      throw new Failure(IoErrors.of(e));
    } catch (StackOverflowError e) {
      throw new Failure("it is nested too deeply.");
    }
  }

  @Override
  public byte[] encode(@Nullable Object answer) {
    Bytes.Out out = new Bytes.Out();
    write(requireNonNull(answer), out);
    return out.toArray();
  }

  private static void write(Object value, Bytes.Out out) {
    if (value instanceof Map<?, ?> map) {
      out.number('m').number(map.size());
      map.forEach((name, item) -> write(item, out.text((String) name)));
    } else if (value instanceof List<?> list) {
      out.number('l').number(list.size());
      list.forEach(item -> write(item, out));
    } else if (value instanceof Long number) {
      out.number('n').hash(number);
    } else if (value instanceof Boolean truth) {
      out.number(truth ? 't' : 'f');
    } else {
      out.number('s').text((String) value);
    }
  }

  @Override
  public Object decode(byte[] bytes) {
    return read(new Bytes.In(bytes));
  }

  private static Object read(Bytes.In in) {
    return switch (in.count()) {
      case 'm' -> {
        Map<String, Object> map = new TreeMap<>();
        IntStream.range(0, in.count()).forEach(i -> map.put(in.text(), read(in)));
        yield map;
      }
      case 'l' -> IntStream.range(0, in.count()).mapToObj(i -> read(in)).toList();
      case 'n' -> in.hash();
      case 't' -> true;
      case 'f' -> false;
      default -> in.text();
    };
  }
}
