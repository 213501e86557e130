package jbuild.remote;

import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import jbuild.jvm.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Sends a GET or a PUT and returns the final response. It goes through the proxy, follows
 * redirects, and retries while the server is busy. Redirects are not left to Java's client, so that
 * only the original server gets the credentials.
 */
final class HttpTransport {
  static final Duration TIMEOUT = Duration.ofSeconds(10);

  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final int MOST_REDIRECTS = 10;
  private static final String TUNNEL_SCHEMES = "jdk.http.auth.tunneling.disabledSchemes";

  static {
    // Otherwise Java drops the password in https_proxy. It reads this when its client is first
    // used.
    System.setProperty(TUNNEL_SCHEMES, System.getProperty(TUNNEL_SCHEMES, ""));
  }

  private final @Nullable String credentials;
  private final HttpProxies proxies;
  private final Clock clock;
  private final HttpClient client;

  /**
   * Makes a transport.
   *
   * @param credentials the value of the Authorization header, or null for none
   * @param environment the variables that may name a proxy
   */
  HttpTransport(@Nullable String credentials, Map<String, String> environment, Clock clock) {
    this.credentials = credentials;
    this.proxies = new HttpProxies(environment);
    this.clock = clock;
    this.client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .proxy(proxies)
            .build();
  }

  /**
   * Returns the first answer that is neither a redirect nor worth another try.
   *
   * @param body what to put, or null for a GET
   * @param handler is called for every answer on the way
   * @param allowed how long each of those may take
   */
  HttpResponse<Void> send(
      URI first,
      HttpRequest.@Nullable BodyPublisher body,
      HttpResponse.BodyHandler<Void> handler,
      Duration allowed)
      throws IOException, InterruptedException {
    URI target = first;
    int redirects = 0;
    HttpRetries retries = new HttpRetries(clock);
    while (true) {
      HttpRequest.Builder request = HttpRequest.newBuilder(target);
      if (credentials != null && isSameServer(first, target)) {
        request.header("Authorization", credentials);
      }
      HttpResponse<Void> answer =
          sendOnce(target, body == null ? request : request.PUT(body), handler, allowed);
      int status = answer.statusCode();
      Optional<String> location = answer.headers().firstValue("Location");
      // After a PUT, 303 only says where to read about the result.
      if (REDIRECTS.contains(status) && location.isPresent() && (body == null || status != 303)) {
        if (++redirects > MOST_REDIRECTS) {
          throw new IOException("it redirects more than " + MOST_REDIRECTS + " times");
        }
        target = redirect(target, location.get());
        continue;
      }
      Optional<Duration> wait =
          HttpRetries.isTransient(status) ? retries.next(answer.headers()) : Optional.empty();
      if (wait.isEmpty()) {
        return answer;
      }
      clock.sleep(wait.get().toMillis());
    }
  }

  private HttpResponse<Void> sendOnce(
      URI target,
      HttpRequest.Builder request,
      HttpResponse.BodyHandler<Void> handler,
      Duration allowed)
      throws IOException, InterruptedException {
    HttpProxies.Choice proxy = proxies.choose(target);
    if (proxy != null && proxy.credentials() != null) {
      request.header("Proxy-Authorization", proxy.credentials());
    }
    String way = proxy == null ? "" : " through the proxy in $" + proxy.variable();
    CompletableFuture<HttpResponse<Void>> reply = client.sendAsync(request.build(), handler);
    try {
      return reply.get(allowed.toSeconds(), TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      throw new IOException("it does not answer in time" + way, e);
    } catch (ExecutionException e) {
      throw new IOException(
          (e.getCause() instanceof ConnectException ? "it cannot be reached" : e.getCause()) + way,
          e);
    } finally {
      reply.cancel(true);
    }
  }

  /**
   * Resolves the Location of a redirect, and refuses one that is unsafe. No message repeats it,
   * since it may hold a signature.
   */
  static URI redirect(URI from, String location) throws IOException {
    URI to;
    try {
      // Java would drop the last part of the path before a lone query.
      to = from.resolve((location.startsWith("?") ? from.getRawPath() : "") + location);
    } catch (IllegalArgumentException e) {
      throw new IOException("it redirects to something that is no URL", e);
    }
    if (to.getHost() == null || !(isSecure(to) || "http".equalsIgnoreCase(to.getScheme()))) {
      throw new IOException("it redirects to something that is no HTTP URL");
    }
    if (isSecure(from) && !isSecure(to)) {
      throw new IOException("it redirects from HTTPS to plain HTTP");
    }
    return to;
  }

  /** Whether two URLs have one scheme, host and port, or the second is just the first with TLS. */
  static boolean isSameServer(URI first, URI other) {
    return Objects.requireNonNullElse(first.getHost(), "").equalsIgnoreCase(other.getHost())
        && (isSecure(first) == isSecure(other)
            ? port(first) == port(other)
            : isSecure(other) && port(first) == 80 && port(other) == 443);
  }

  private static boolean isSecure(URI url) {
    return "https".equalsIgnoreCase(url.getScheme());
  }

  /** A URL's port, or else that of its scheme. */
  static int port(URI url) {
    return url.getPort() >= 0 ? url.getPort() : isSecure(url) ? 443 : 80;
  }
}
