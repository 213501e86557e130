package jbuild.cache;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import jbuild.graph.RunRecord;
import jbuild.store.StoredRunRecords;
import jbuild.text.Bytes;

/**
 * One result of a job in a cache. An entry holds several, since runs with the same declared inputs
 * may differ in the dependencies that they discover.
 *
 * @param found the dependencies that the job discovered as it ran, with the values that they had
 * @param result what the job made and printed
 */
public record CachedResult(List<RunRecord.Dependency> found, JobResult result) {
  /**
   * Encodes results as a cache entry. The entry includes its key and ends in a digest of its
   * content, so that a misplaced or damaged one is noticed.
   */
  public static byte[] write(String key, List<CachedResult> results) {
    Bytes.Out out = new Bytes.Out().text(key).number(results.size());
    for (CachedResult result : results) {
      out.number(result.found.size());
      result.found.forEach(used -> StoredRunRecords.write(used, out));
      out.text(result.result.printed()).number(result.result.items().size());
      for (JobResult.Item item : result.result.items()) {
        Digest content = item.content();
        out.text(item.name())
            .number(item.kind().letter)
            .text(content == null ? item.target() : content.hash())
            .number(content == null ? 0 : content.size());
      }
    }
    byte[] body = out.toArray();
    return new Bytes.Out().blob(body).text(Digest.of(body).hash()).toArray();
  }

  /**
   * Decodes the results in an entry, the newest first.
   *
   * @throws InvalidResponse if the entry is damaged or belongs to another key
   */
  public static List<CachedResult> read(String key, byte[] entry) throws InvalidResponse {
    try {
      Bytes.In outer = new Bytes.In(entry);
      byte[] body = outer.blob();
      Bytes.In in = new Bytes.In(body);
      if (!outer.text().equals(Digest.of(body).hash()) || !in.text().equals(key)) {
        throw new InvalidResponse("an entry is damaged, or is another job's");
      }
      return list(
          in,
          () -> {
            List<RunRecord.Dependency> found =
                list(in, () -> StoredRunRecords.read(in, UnaryOperator.identity()));
            String printed = in.text();
            return new CachedResult(found, new JobResult(list(in, () -> item(in)), printed));
          });
    } catch (RuntimeException e) {
      throw new InvalidResponse("an entry is damaged");
    }
  }

  private static <T> List<T> list(Bytes.In in, Supplier<T> next) {
    List<T> list = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      list.add(next.get());
    }
    return list;
  }

  private static JobResult.Item item(Bytes.In in) {
    String name = in.text();
    int letter = in.count();
    JobResult.Kind kind =
        Stream.of(JobResult.Kind.values())
            .filter(one -> one.letter == letter)
            .findFirst()
            .orElseThrow();
    String text = in.text();
    long size = in.number();
    return kind == JobResult.Kind.LINK || kind == JobResult.Kind.FOLDER
        ? new JobResult.Item(name, kind, null, text)
        : new JobResult.Item(name, kind, new Digest(text, size), "");
  }
}
