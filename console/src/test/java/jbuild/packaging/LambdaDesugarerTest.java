package jbuild.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;

class LambdaDesugarerTest {
  /** Has a lambda of each form. */
  public static final class Sample implements Supplier<String> {
    private final int own = 3;

    private long doubled(long number) {
      return 2 * number * own;
    }

    @Override
    public String get() {
      long wide = 1L << 40;
      List<String> words = new ArrayList<>();
      Consumer<String> dropsResult = words::add;
      ToLongFunction<String> widensResult = String::length;
      Function<Integer, Long> unboxesAndBoxes = this::doubled;
      IntFunction<StringBuilder> constructs = StringBuilder::new;
      BiFunction<List<String>, Integer, String> callsInterface = List::get;
      Supplier<Supplier<String>> nested = () -> () -> wide + " " + own;
      dropsResult.accept("word");
      return List.of(
              widensResult.applyAsLong("four"),
              unboxesAndBoxes.apply(5),
              constructs.apply(7).capacity(),
              callsInterface.apply(words, 0),
              nested.get().get(),
              nested.getClass().isHidden())
          .toString();
    }
  }

  @Test
  void eachFormOfLambdaGivesWhatItGaveAndIsAnOrdinaryClass() throws Exception {
    Map<String, byte[]> classes;
    try (InputStream in = Sample.class.getResourceAsStream("LambdaDesugarerTest$Sample.class")) {
      classes = LambdaDesugarer.desugar(in.readAllBytes());
    }
    ClassLoader loader =
        new ClassLoader(null) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] bytes = classes.get(name.replace('.', '/'));
            return bytes == null
                ? super.findClass(name)
                : defineClass(name, bytes, 0, bytes.length);
          }
        };
    Supplier<?> rewritten =
        (Supplier<?>) loader.loadClass(Sample.class.getName()).getConstructor().newInstance();
    assertThat(new Sample().get()).isEqualTo("[4, 30, 7, word, 1099511627776 3, true]");
    assertThat(rewritten.get()).isEqualTo("[4, 30, 7, word, 1099511627776 3, false]");
  }
}
