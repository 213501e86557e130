package jbuild.site;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.event.Event;
import jbuild.files.DiskObserver;
import jbuild.load.ProjectLocation;
import jbuild.model.SharingSettings;
import jbuild.session.Request;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A test of a site in a real folder, which is built in this process. */
@Timeout(120)
abstract class SiteCase {
  /** What one round reported. */
  record Built(RoundResult result, List<Event> events) {
    /** The outputs whose jobs ran, from the output folder. The round must have succeeded. */
    List<String> ran() {
      assertThat(result).as("%s", errors()).isEqualTo(RoundResult.BUILT);
      return all(Event.JobFinished.class)
          .map(job -> job.job().target().replaceFirst("^public/", ""))
          .toList();
    }

    List<String> warnings() {
      return all(Event.Warning.class).map(Event.Warning::text).toList();
    }

    String errors() {
      return Stream.concat(
              all(Event.JobFinished.class).map(Event.JobFinished::error),
              all(Event.BuildError.class).map(Event.BuildError::text))
          .collect(Collectors.joining("\n"))
          .strip();
    }

    private <T> Stream<T> all(Class<T> type) {
      return events.stream().filter(type::isInstance).map(type::cast);
    }
  }

  @TempDir Path scratch;
  Path root;

  @BeforeEach
  void createProject() throws IOException {
    root = Files.createDirectory(scratch.toRealPath().resolve("a site"));
    settings("");
  }

  void settings(String toml) {
    write("jbuild.toml", "[site]\n" + toml);
  }

  void write(String name, String text) {
    try {
      Files.createDirectories(root.resolve(name).getParent());
      Files.writeString(root.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a page in the content folder. Semicolons part the lines of its front matter. */
  void page(String name, String fields, String body) {
    write(
        "content/" + name,
        (fields.isEmpty() ? "" : "---\n" + fields.replace("; ", "\n") + "\n---\n") + body);
  }

  static Session open(Path folder, List<Event> events, String... words) throws IOException {
    Map<String, String> variables = new HashMap<>();
    Stream.of(words)
        .filter(word -> word.contains("="))
        .forEach(word -> variables.put(word.split("=")[0], word.split("=")[1]));
    List<String> targets =
        Stream.of(words).filter(word -> !word.contains("=") && !word.equals("-n")).toList();
    Request request =
        new Request(
            folder,
            null,
            targets,
            variables,
            List.of(),
            2,
            SharingSettings.NONE,
            Set.of(
                List.of(words).contains("-n")
                    ? Request.Option.DRY_RUN
                    : Request.Option.KEEP_GOING));
    return new Session(
        ProjectLocation.of(folder, request.file()), request, events::add, DiskObserver.NONE);
  }

  Built build(String... words) {
    List<Event> events = new ArrayList<>();
    try (Session session = open(root, events, words)) {
      return new Built(session.build(), events);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The files in a folder, with their bytes as Latin-1. */
  static Map<String, String> files(Path folder) {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(
            folder.relativize(file).toString(),
            Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }

  /** The outputs, less those that every site has. */
  List<String> outputs() {
    return files(root.resolve("public")).keySet().stream()
        .filter(name -> !name.matches("theme/.*|search/.*|404\\.html"))
        .toList();
  }

  String output(String address) {
    try {
      return Files.readString(root.resolve("public/" + address));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Document html(String folder) {
    return Jsoup.parse(output(folder + "index.html"));
  }

  List<String> texts(String folder, String selector) {
    return html(folder).select(selector).eachText();
  }

  List<String> links(String folder, String selector) {
    return html(folder).select(selector).stream()
        .map(one -> one.attr(one.hasAttr("src") ? "src" : "href"))
        .toList();
  }
}
