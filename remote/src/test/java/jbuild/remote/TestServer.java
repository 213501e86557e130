package jbuild.remote;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** An HTTP cache on loopback. It also passes for a proxy, since it goes by a URL's path alone. */
final class TestServer implements AutoCloseable {
  record Request(URI url, Headers headers) {}

  /** A status, and the names and values of headers in turn. */
  record Answer(int status, String... headers) {}

  final List<Request> requests = new CopyOnWriteArrayList<>();
  final Map<String, byte[]> stored = new ConcurrentHashMap<>();

  /** Gives the answer to a path, or null to have the cache answer. */
  volatile Function<String, Answer> script = path -> null;

  private final HttpServer server;

  TestServer() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::answer);
    server.start();
  }

  String url(String host) {
    return "http://" + host + ":" + server.getAddress().getPort();
  }

  /** The value of a header in each request so far, or "none". */
  List<String> headers(String name) {
    return requests.stream()
        .map(request -> request.headers().getOrDefault(name, List.of("none")).get(0))
        .toList();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      requests.add(new Request(exchange.getRequestURI(), exchange.getRequestHeaders()));
      String path = exchange.getRequestURI().getPath();
      byte[] body = exchange.getRequestBody().readAllBytes();
      Answer answer = script.apply(path);
      // Closing sends a short body at once, where it would wait for the head's acknowledgement.
      exchange.getResponseHeaders().add("Connection", "close");
      if (answer != null) {
        for (int i = 0; i < answer.headers().length; i += 2) {
          exchange.getResponseHeaders().add(answer.headers()[i], answer.headers()[i + 1]);
        }
        exchange.sendResponseHeaders(answer.status(), 1);
        exchange.getResponseBody().write('!');
      } else if (exchange.getRequestMethod().equals("PUT")) {
        stored.put(path, body);
        exchange.sendResponseHeaders(201, -1);
      } else if (stored.containsKey(path)) {
        exchange.sendResponseHeaders(200, stored.get(path).length);
        exchange.getResponseBody().write(stored.get(path));
      } else {
        exchange.sendResponseHeaders(404, -1);
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
