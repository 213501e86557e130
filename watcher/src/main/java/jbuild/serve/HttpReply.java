package jbuild.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the response to one HTTP request, with support for HEAD, ranges and ETags. */
record HttpReply(HttpExchange exchange) {
  private static final Pattern RANGE =
      Pattern.compile("bytes=(?:(\\d{1,18})-(\\d{0,18})|-(\\d{1,18}))");

  HttpReply header(String name, String value) {
    exchange.getResponseHeaders().set(name, value);
    return this;
  }

  private String requestHeader(String header) {
    return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(header), "");
  }

  /** Whether a browser will show the response as a tab's page, and not embed or download it. */
  boolean isForTab() {
    return requestHeader("Accept").contains("text/html")
        && List.of("", "document").contains(requestHeader("Sec-Fetch-Dest"));
  }

  boolean wantsRange() {
    return RANGE.matcher(requestHeader("Range")).matches();
  }

  void text(int status, String text) throws IOException {
    send(status, "text/plain; charset=utf-8", text.getBytes(UTF_8));
  }

  void send(int status, String type, byte[] body) throws IOException {
    begin(status, type, body.length).write(body);
  }

  /** Begins a response of unknown length, such as a stream of events. */
  OutputStream open(String type) throws IOException {
    header("Content-Type", type).header("Cache-Control", "no-store");
    exchange.sendResponseHeaders(200, 0);
    return exchange.getResponseBody();
  }

  /** Sends a file, or the one range of it that is asked for. */
  void file(String type, OpenedFile content) throws IOException {
    String tag = "\"" + content.version() + "\"";
    header("Accept-Ranges", "bytes").header("ETag", tag);
    long size = content.size();
    long first = 0;
    long last = size - 1;
    Matcher range = RANGE.matcher(requestHeader("Range"));
    boolean part = range.matches() && List.of("", tag).contains(requestHeader("If-Range"));
    if (part) {
      first =
          range.group(3) == null
              ? Long.parseLong(range.group(1))
              : Math.max(0, size - Long.parseLong(range.group(3)));
      last =
          range.group(3) == null && !range.group(2).isEmpty()
              ? Math.min(last, Long.parseLong(range.group(2)))
              : last;
      if (first > last) {
        header("Content-Range", "bytes */" + size).text(416, "");
        return;
      }
      header("Content-Range", "bytes " + first + "-" + last + "/" + size);
    } else if (requestHeader("If-None-Match").equals(tag)) {
      exchange.sendResponseHeaders(304, -1);
      return;
    }
    content.copy(first, last + 1 - first, begin(part ? 206 : 200, type, last + 1 - first));
  }

  private OutputStream begin(int status, String type, long length) throws IOException {
    header("Content-Type", type)
        .header("Cache-Control", "no-cache")
        .header("X-Content-Type-Options", "nosniff");
    boolean empty = length == 0 || exchange.getRequestMethod().equals("HEAD");
    header("Content-Length", Long.toString(length));
    exchange.sendResponseHeaders(status, empty ? -1 : length);
    return empty ? OutputStream.nullOutputStream() : exchange.getResponseBody();
  }
}
