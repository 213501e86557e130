package jbuild.serve;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import com.sun.net.httpserver.HttpExchange;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.jvm.PackagedResources;

/**
 * Answers a request for an address in the served folder: with a file, a folder's index or listing,
 * a page that embeds a PDF, or a 404. Every HTML page gets the script that reloads it.
 */
final class UrlResolver {
  static final String SCRIPT = "/.jbuild/reload.js";

  private static final long LONGEST_WAIT_MILLIS = 20_000;
  private static final com.samskivert.mustache.Template PAGE =
      Mustache.compiler()
          .defaultValue("")
          .compile(PackagedResources.text(UrlResolver.class, "page.html"));

  private final ServedFolder servedFolder;
  private final ReloadEvents reloads;

  UrlResolver(ServedFolder servedFolder, ReloadEvents reloads) {
    this.servedFolder = servedFolder;
    this.reloads = reloads;
  }

  void answer(HttpExchange exchange, HttpReply reply) throws IOException, InterruptedException {
    String position = reloads.position();
    String address = exchange.getRequestURI().getPath();
    String query = exchange.getRequestURI().getRawQuery();
    List<String> parts = Stream.of(address.split("/", -1)).filter(part -> !part.isEmpty()).toList();
    if (!parts.stream().allMatch(UrlResolver::isPublic)
        || !servedFolder.has(servedFolder.top().resolve(String.join("/", parts)))) {
      reply.text(404, "This is hidden, or lies outside the served folder.\n");
      return;
    }
    Path path = servedFolder.top().resolve(String.join("/", parts));
    boolean folder = Files.isDirectory(path);
    if (folder && !address.endsWith("/")) {
      String below =
          parts.stream().map(part -> ReloadEvents.encode(part) + "/").collect(Collectors.joining());
      reply.header("Location", "/" + below + (query == null ? "" : "?" + query)).text(302, "");
      return;
    }
    for (Path file :
        address.endsWith("/")
            ? List.of(path.resolve("index.html"))
            : List.of(path, path.resolveSibling(path.getFileName() + ".html"))) {
      servedFolder.await(file, LONGEST_WAIT_MILLIS);
      try (OpenedFile content = servedFolder.open(file)) {
        reloads.served(address, file, content == null ? "" : content.version());
        if (content != null) {
          send(reply, file, content, position, query != null && query.startsWith("raw"));
          return;
        }
      }
    }
    if (folder) {
      page(reply, 200, Map.of("title", address, "entries", entries(path)), position);
    } else {
      notFound(reply, address, position);
    }
  }

  private static boolean isPublic(String part) {
    return (!part.startsWith(".") || part.equals(".well-known"))
        && part.indexOf('\0') < 0
        && part.indexOf(File.separatorChar) < 0;
  }

  private static void send(
      HttpReply reply, Path file, OpenedFile content, String position, boolean raw)
      throws IOException {
    String name = String.valueOf(file.getFileName());
    String type = MediaTypes.of(name);
    byte[] bytes = content.bytes();
    if (type.equals("application/pdf") && reply.isForTab() && !raw) {
      page(
          reply,
          200,
          Map.of("title", name, "pdf", Map.of("url", ReloadEvents.encode(name) + "?raw")),
          position);
    } else if (type.startsWith("text/html") && bytes != null && !reply.wantsRange()) {
      html(reply, 200, bytes, position);
    } else {
      reply.file(type, content);
    }
  }

  private void notFound(HttpReply reply, String address, String position) throws IOException {
    try (OpenedFile own = servedFolder.open(servedFolder.top().resolve("404.html"))) {
      byte[] bytes = own == null ? null : own.bytes();
      if (bytes != null) {
        html(reply, 404, bytes, position);
      } else {
        page(reply, 404, Map.of("title", address, "missing", true), position);
      }
    }
  }

  private static List<Map<String, String>> entries(Path folder) {
    List<Map<String, String>> entries = new ArrayList<>();
    for (String name :
        new TreeSet<>(List.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0])))) {
      String slash = Files.isDirectory(folder.resolve(name)) ? "/" : "";
      if (isPublic(name)) {
        entries.add(Map.of("name", name + slash, "url", ReloadEvents.encode(name) + slash));
      }
    }
    return entries;
  }

  private static void page(HttpReply reply, int status, Map<String, Object> values, String position)
      throws IOException {
    html(reply, status, PAGE.execute(values).getBytes(UTF_8), position);
  }

  /**
   * Sends a page with the reload script at its very end, where the script cannot be inside one of
   * the page's comments or texts.
   */
  private static void html(HttpReply reply, int status, byte[] page, String position)
      throws IOException {
    String text = new String(page, ISO_8859_1);
    Charset charset =
        text.startsWith("\u00FF\u00FE")
            ? StandardCharsets.UTF_16LE
            : text.startsWith("\u00FE\u00FF") ? StandardCharsets.UTF_16BE : UTF_8;
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    all.writeBytes(page);
    all.writeBytes(("<script src=\"" + SCRIPT + "?" + position + "\"></script>").getBytes(charset));
    boolean declared =
        text.substring(0, Math.min(text.length(), 1024))
            .toLowerCase(Locale.ROOT)
            .contains("charset=");
    reply.send(status, declared ? "text/html" : "text/html; charset=utf-8", all.toByteArray());
  }
}
