package jbuild.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import jbuild.cache.Digest;
import jbuild.cache.InvalidResponse;
import jbuild.jvm.Clock;
import jbuild.remote.TestServer.Answer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class HttpCacheTest {
  private static final byte[] ENTRY = "entry".getBytes(UTF_8);

  @AutoClose private final TestServer server = new TestServer();
  @AutoClose private final TestServer other = new TestServer();
  @TempDir private Path scratch;
  private final Map<String, String> environment = new HashMap<>(Map.of("JBUILD_CACHE_TOKEN", "t"));
  private final Clock.Fake clock = new Clock.Fake();

  private HttpCache cache(String url) {
    return new HttpCache(URI.create(url), environment, clock);
  }

  private HttpCache cache() {
    return cache(server.url("cache.test"));
  }

  private void assertStoresAndRestores(HttpCache cache) throws Exception {
    Path made = Files.writeString(scratch.resolve("made"), "output");
    Digest digest = Digest.of(Files.readAllBytes(made));
    assertThat(cache.entry("key")).isNull();
    cache.put("key", ENTRY, Map.of(digest, made));
    assertThat(cache.entry("key")).isEqualTo(ENTRY);
    assertThat(cache.fetch(Map.of(digest, scratch.resolve("restored")))).isTrue();
    assertThat(scratch.resolve("restored")).hasContent("output");
  }

  @ParameterizedTest
  @ValueSource(ints = {301, 302, 307, 308})
  void aRedirectWithinTheServerKeepsMethodBodyAndCredentials(int status) throws Exception {
    server.script =
        path -> path.startsWith("/new/") ? null : new Answer(status, "Location", "/new" + path);
    assertStoresAndRestores(cache());
    assertThat(server.stored).containsKey("/new/ac/key");
    assertThat(server.headers("Authorization")).containsOnly("Bearer t");
  }

  @Test
  void anotherServerGetsNoCredentials() throws Exception {
    server.script = path -> new Answer(307, "Location", other.url("other.test") + path);
    assertStoresAndRestores(cache());
    assertThat(other.headers("Authorization")).containsOnly("none");

    other.script = path -> new Answer(401, "WWW-Authenticate", "Bearer");
    assertThatThrownBy(() -> cache().entry("key"))
        .hasMessageContaining("other.test, which gets no credentials");
  }

  @ParameterizedTest
  @CsvSource({
    "http://a.test/x, http://A.test:80/y, true",
    "http://a.test, https://a.test, true",
    "https://a.test, http://a.test:443, false",
    "http://a.test:8080, http://a.test:8081, false",
    "http://a.test:8080, https://a.test, false",
    "https://a.test, https://b.a.test, false"
  })
  void aServerIsItsSchemeHostAndPort(URI first, URI second, boolean same) {
    assertThat(HttpTransport.isSameServer(first, second)).isEqualTo(same);
  }

  @Test
  void seeOtherIsFollowedAfterAGetButNothingIsPutThere() throws Exception {
    server.script = path -> new Answer(303, "Location", other.url("other.test") + path);
    cache().put("key", ENTRY, Map.of());
    assertThat(other.requests).isEmpty();
    cache(other.url("other.test")).put("key", ENTRY, Map.of());
    assertThat(cache().entry("key")).isEqualTo(ENTRY);
  }

  @Test
  void redirectsThatLoopOrLeaveHttpsAreRefused() throws IOException {
    server.script = path -> new Answer(302, "Location", path);
    assertThatThrownBy(() -> cache().entry("key")).hasMessage("it redirects more than 10 times");
    URI from = URI.create("https://a.test/ac/key");
    assertThat(HttpTransport.redirect(from, "?s=1")).hasToString("https://a.test/ac/key?s=1");
    assertThatThrownBy(() -> HttpTransport.redirect(from, "http://a.test/"))
        .hasMessageContaining("to plain HTTP");
    assertThatThrownBy(() -> HttpTransport.redirect(from, "ftp://a.test/"))
        .hasMessageContaining("no HTTP URL");
    assertThatThrownBy(() -> HttpTransport.redirect(from, "a b")).hasMessageContaining("no URL");
  }

  @ParameterizedTest
  @ValueSource(ints = {429, 503})
  void aBusyServerIsAskedAgainWhenItSays(int status) throws Exception {
    server.script =
        path -> server.requests.size() % 2 == 0 ? null : new Answer(status, "Retry-After", "2");
    assertStoresAndRestores(cache());
    assertThat(clock.sleeps()).hasSize(server.requests.size() / 2).containsOnly(2000L);
  }

  @ParameterizedTest
  @CsvSource({
    "429, soon, '[200, 400, 800]'",
    "503, 4, '[4000, 4000]'",
    "503, 99999999999999999999, []",
    "500, 1, []"
  })
  void triesAndWaitsAreBounded(int status, String retryAfter, String expected) {
    server.script = path -> new Answer(status, "Retry-After", retryAfter);
    assertThatThrownBy(() -> cache().put("key", ENTRY, Map.of()))
        .isNotInstanceOf(InvalidResponse.class)
        .hasMessage("it answered a PUT with " + status);
    assertThat(clock.sleeps()).hasToString(expected);
    assertThat(server.requests).hasSize(clock.sleeps().size() + 1);
  }

  @Test
  void aDateInRetryAfterCountsByTheServersClock() {
    Map<String, List<String>> headers =
        Map.of(
            "Date", List.of("Wed, 04 Mar 2020 10:00:00 GMT"),
            "Retry-After", List.of("Wed, 04 Mar 2020 10:00:03 GMT"));
    assertThat(new HttpRetries(clock).next(HttpHeaders.of(headers, (name, value) -> true)))
        .hasValue(Duration.ofSeconds(3));
  }

  @Test
  void withoutADateFromTheServerItCountsByOurClock() {
    Map<String, List<String>> headers =
        Map.of("Retry-After", List.of("Tue, 01 Jan 2030 12:00:05 GMT"));
    assertThat(new HttpRetries(clock).next(HttpHeaders.of(headers, (name, value) -> true)))
        .hasValue(Duration.ofSeconds(5));
  }

  @Test
  void theProxyIsUsedAndItAloneGetsItsPassword() throws Exception {
    environment.put("http_proxy", other.url("me:p%40ss@localhost"));
    assertStoresAndRestores(cache());
    assertThat(server.requests).isEmpty();
    assertThat(other.requests.get(0).url()).hasToString(server.url("cache.test") + "/ac/key");
    assertThat(other.headers("Proxy-Authorization")).containsOnly("Basic bWU6cEBzcw==");

    other.script = path -> new Answer(307, "Location", server.url("localhost") + path);
    assertThat(cache().entry("key")).isNull();
    assertThat(server.headers("Proxy-Authorization")).containsExactly("none");
  }

  @Test
  void httpsGoesThroughATunnelWhoseRequestHasOnlyTheProxysPassword() throws Exception {
    try (ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      FutureTask<List<String>> head = new FutureTask<>(() -> refuseOneRequest(proxy));
      new Thread(head).start();
      environment.put("HTTPS_PROXY", "me:p%40ss@localhost:" + proxy.getLocalPort());
      String url = server.url("cache.test").replace("http:", "https:");
      assertThatThrownBy(() -> cache(url).entry("key"))
          .hasMessageEndingWith("through the proxy in $HTTPS_PROXY");
      assertThat(head.get())
          .contains(
              "CONNECT " + URI.create(url).getAuthority() + " HTTP/1.1",
              "Proxy-Authorization: Basic bWU6cEBzcw==")
          .noneMatch(line -> line.contains("Bearer"));
    }
  }

  private static List<String> refuseOneRequest(ServerSocket proxy) throws IOException {
    try (Socket client = proxy.accept()) {
      BufferedReader in = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
      List<String> head = in.lines().takeWhile(line -> !line.isEmpty()).toList();
      client
          .getOutputStream()
          .write("HTTP/1.1 403 No\r\nContent-Length: 0\r\n\r\n".getBytes(UTF_8));
      return head;
    }
  }
}
