package jbuild.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicLong;
import jbuild.cache.Cache;
import jbuild.cache.Digest;
import jbuild.cache.InvalidResponse;
import jbuild.jvm.Clock;
import jbuild.remote.wire.Wire;
import org.jspecify.annotations.Nullable;

/**
 * A client for Bazel's HTTP cache protocol. A jbuild entry is stored as a blob under {@code cas/}.
 * Its key, under {@code ac/}, holds an ActionResult that names that blob and the output files, so
 * that servers which validate results accept it.
 */
final class HttpCache implements Cache {

  /** In bytes a second. The timeout of a transfer grows with its size at this rate. */
  private static final long SLOWEST_RATE = 500_000;

  private static final String ENTRY = "jbuild-entry";

  private final String base;
  private final HttpTransport transport;

  HttpCache(URI address, Map<String, String> environment, Clock clock) {
    base = address.toString().replaceFirst("/*$", "/");
    transport = new HttpTransport(credentials(environment), environment, clock);
  }

  private static @Nullable String credentials(Map<String, String> environment) {
    String token = environment.get("JBUILD_CACHE_TOKEN");
    String user = environment.get("JBUILD_CACHE_USER");
    if (token != null && !token.isBlank()) {
      // Java's own refusal would repeat the value.
      if (!token.strip().matches("[ -~]+")) {
        throw new IllegalArgumentException("$JBUILD_CACHE_TOKEN is not one line of ASCII");
      }
      return "Bearer " + token.strip();
    }
    String pair = user + ":" + environment.getOrDefault("JBUILD_CACHE_PASSWORD", "");
    return user == null
        ? null
        : "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  /**
   * Sends a PUT of the body or, without one, a GET into {@code to}. Returns false if the server has
   * nothing at the path.
   */
  private boolean send(
      String path, HttpRequest.@Nullable BodyPublisher body, long size, OutputStream to)
      throws IOException, InterruptedException {
    URI url = URI.create(base + path);
    AtomicLong bytesLeft = new AtomicLong(size);
    HttpResponse<Void> answer =
        transport.send(
            url,
            body,
            head ->
                head.statusCode() != 200 || body != null
                    ? HttpResponse.BodySubscribers.discarding()
                    : HttpResponse.BodySubscribers.ofByteArrayConsumer(
                        part -> part.ifPresent(bytes -> write(bytes, bytesLeft, to))),
            HttpTransport.TIMEOUT.plusSeconds(path.startsWith("ac/") ? 0 : size / SLOWEST_RATE));
    int status = answer.statusCode();
    if (status / 100 == 2 || status == (body == null ? 404 : 303)) {
      return status != 404 && status != 204;
    }
    String refusal =
        "it answered a " + (body == null ? "GET" : "PUT") + " with " + status + advice(url, answer);
    throw body != null && status / 100 == 4 && !HttpRetries.isTransient(status)
        ? new InvalidResponse(refusal)
        : new IOException(refusal);
  }

  private static String advice(URI url, HttpResponse<?> answer) {
    return switch (answer.statusCode()) {
      case 401 ->
          HttpTransport.isSameServer(url, answer.uri())
              ? "; set JBUILD_CACHE_TOKEN, or JBUILD_CACHE_USER and JBUILD_CACHE_PASSWORD"
              : " after a redirect to another server at "
                  + answer.uri().getHost()
                  + ", which gets no credentials";
      case 407 -> "; name the proxy as http://USER:PASSWORD@HOST:PORT";
      default -> "";
    };
  }

  /**
   * Keeps at most one byte more than expected, so that a reply that is too long fails the check of
   * its digest.
   */
  private static void write(byte[] bytes, AtomicLong bytesLeft, OutputStream to) {
    try {
      to.write(
          bytes,
          0,
          (int) Math.max(0, Math.min(bytes.length, bytesLeft.getAndAdd(-bytes.length) + 1)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public byte @Nullable [] entry(String key) throws IOException, InterruptedException {
    ByteArrayOutputStream result = new ByteArrayOutputStream();
    if (!send("ac/" + key, null, LARGEST_ENTRY, result)) {
      return null;
    }
    Digest digest = entryIn(result.toByteArray());
    ByteArrayOutputStream entry = new ByteArrayOutputStream();
    if (!send("cas/" + digest.hash(), null, Math.min(digest.size(), LARGEST_ENTRY), entry)) {
      return null;
    }
    digest.require(Digest.of(entry.toByteArray()));
    return entry.toByteArray();
  }

  private static Digest entryIn(byte[] result) throws InvalidResponse {
    try {
      return Digests.of(
          Wire.Result.parseFrom(result).getFilesList().stream()
              .filter(file -> file.getPath().equals(ENTRY))
              .findFirst()
              .orElseThrow()
              .getDigest());
    } catch (IOException | NoSuchElementException | IllegalArgumentException e) {
      throw new InvalidResponse("an entry is damaged");
    }
  }

  @Override
  public boolean fetch(Map<Digest, Path> wanted) throws IOException, InterruptedException {
    for (Map.Entry<Digest, Path> blob : wanted.entrySet()) {
      try (OutputStream file = new FileOutputStream(blob.getValue().toFile())) {
        if (blob.getKey().size() > 0
            && !send("cas/" + blob.getKey().hash(), null, blob.getKey().size(), file)) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public void put(String key, byte[] entry, Map<Digest, Path> files)
      throws IOException, InterruptedException {
    Digest digest = Digest.of(entry);
    Wire.Result.Builder result =
        Wire.Result.newBuilder()
            .addFiles(Wire.File.newBuilder().setPath(ENTRY).setDigest(Digests.wire(digest)));
    for (Map.Entry<Digest, Path> blob : files.entrySet()) {
      if (blob.getKey().size() > 0) {
        put("cas/" + blob.getKey().hash(), HttpRequest.BodyPublishers.ofFile(blob.getValue()));
        result.addFiles(
            Wire.File.newBuilder()
                .setPath(blob.getKey().hash())
                .setDigest(Digests.wire(blob.getKey())));
      }
    }
    put("cas/" + digest.hash(), HttpRequest.BodyPublishers.ofByteArray(entry));
    put("ac/" + key, HttpRequest.BodyPublishers.ofByteArray(result.build().toByteArray()));
  }

  private void put(String path, HttpRequest.BodyPublisher body)
      throws IOException, InterruptedException {
    send(path, body, body.contentLength(), OutputStream.nullOutputStream());
  }
}
