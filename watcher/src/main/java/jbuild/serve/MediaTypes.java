package jbuild.serve;

import java.net.URLConnection;
import java.util.Locale;
import java.util.Objects;

/**
 * Gives the Content-Type for a file's name. Java 17's own table lacks many types of today's web and
 * has outdated names for others, so it is only the fallback.
 */
final class MediaTypes {
  private MediaTypes() {}

  static String of(String name) {
    String ending = name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    String type = ofText(ending);
    return type.startsWith("text/") ? type + "; charset=utf-8" : type;
  }

  private static String ofText(String ending) {
    return switch (ending) {
      // Pages, code and text. Sources are plain text, so that a browser shows them.
      case "html", "htm" -> "text/html";
      case "css", "csv", "vtt" -> "text/" + ending;
      case "js", "mjs", "cjs" -> "text/javascript";
      case "txt",
          "text",
          "md",
          "markdown",
          "rst",
          "adoc",
          "log",
          "toml",
          "yaml",
          "yml",
          "ini",
          "asc",
          "srt",
          "bib" ->
          "text/plain";
      case "tsv" -> "text/tab-separated-values";
      case "ics" -> "text/calendar";
      case "vcf" -> "text/vcard";
      case "ttl" -> "text/turtle";

      // Data and feeds.
      case "json", "map" -> "application/json";
      case "jsonld" -> "application/ld+json";
      case "geojson" -> "application/geo+json";
      case "webmanifest" -> "application/manifest+json";
      case "xml", "xsd", "opml" -> "application/xml";
      case "xsl", "xslt" -> "application/xslt+xml";
      case "rss", "atom", "xhtml", "rdf", "gpx" -> "application/" + ending + "+xml";
      case "kml" -> "application/vnd.google-earth.kml+xml";
      default -> ofOther(ending);
    };
  }

  private static String ofOther(String ending) {
    return switch (ending) {
      // Pictures, fonts and models.
      case "png", "apng", "gif", "webp", "avif", "jxl", "bmp", "heic", "heif" -> "image/" + ending;
      case "jpg", "jpeg", "jfif" -> "image/jpeg";
      case "tif", "tiff" -> "image/tiff";
      case "svg" -> "image/svg+xml";
      case "ico", "cur" -> "image/x-icon";
      case "woff", "woff2", "ttf", "otf" -> "font/" + ending;
      case "ttc" -> "font/collection";
      case "eot" -> "application/vnd.ms-fontobject";
      case "gltf" -> "model/gltf+json";
      case "glb" -> "model/gltf-binary";

      // Sound and video.
      case "mp3" -> "audio/mpeg";
      case "m4a" -> "audio/mp4";
      case "ogg", "oga", "opus" -> "audio/ogg";
      case "aac", "flac", "wav" -> "audio/" + ending;
      case "weba" -> "audio/webm";
      case "mp4", "m4v" -> "video/mp4";
      case "webm" -> "video/webm";
      case "ogv" -> "video/ogg";
      case "mov" -> "video/quicktime";
      case "mkv" -> "video/matroska";
      case "m3u8" -> "application/vnd.apple.mpegurl";
      case "mpd" -> "application/dash+xml";

      // Documents and downloads.
      case "wasm", "pdf", "rtf", "zip" -> "application/" + ending;
      case "epub" -> "application/epub+zip";
      case "docx" -> "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
      case "xlsx" -> "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
      case "pptx" -> "application/vnd.openxmlformats-officedocument.presentationml.presentation";
      case "odt" -> "application/vnd.oasis.opendocument.text";
      case "ods" -> "application/vnd.oasis.opendocument.spreadsheet";
      case "odp" -> "application/vnd.oasis.opendocument.presentation";
      case "gz", "tgz" -> "application/gzip";
      case "zst" -> "application/zstd";
      case "xz" -> "application/x-xz";
      default ->
          Objects.requireNonNullElse(
              URLConnection.guessContentTypeFromName("." + ending), "application/octet-stream");
    };
  }
}
