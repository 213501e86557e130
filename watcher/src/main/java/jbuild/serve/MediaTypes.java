package jbuild.serve;

import java.net.URLConnection;
import java.util.Locale;
import java.util.Objects;

/** What a browser is told that a file is. Java 17's own table lacks much of today's web. */
final class MediaTypes {
  private MediaTypes() {}

  static String of(String name) {
    String ending = name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    String type =
        switch (ending) {
          case "html", "css", "csv", "vtt" -> "text/" + ending;
          case "js", "mjs" -> "text/javascript";
          case "txt", "md", "log", "toml", "yaml", "yml" -> "text/plain";
          case "json", "map" -> "application/json";
          case "webmanifest" -> "application/manifest+json";
          case "wasm", "pdf", "xml" -> "application/" + ending;
          case "rss", "atom", "xhtml" -> "application/" + ending + "+xml";
          case "svg" -> "image/svg+xml";
          case "ico" -> "image/x-icon";
          case "webp", "avif" -> "image/" + ending;
          case "woff", "woff2", "ttf", "otf" -> "font/" + ending;
          case "mp4", "webm" -> "video/" + ending;
          case "mp3" -> "audio/mpeg";
          default ->
              Objects.requireNonNullElse(
                  URLConnection.guessContentTypeFromName("." + ending), "application/octet-stream");
        };
    return type.startsWith("text/") ? type + "; charset=utf-8" : type;
  }
}
