package jbuild.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.regex.Pattern;
import jbuild.errors.BadRequest;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Names;
import jbuild.jvm.DaemonThreads;
import jbuild.jvm.PackagedResources;
import jbuild.load.ProjectLocation;

/**
 * The web server of {@code --serve}. It serves a folder on the loopback address, and listens to the
 * build's events so that open pages reload and show errors.
 */
public final class DevServer implements Listener, AutoCloseable {
  /** The port, unless the user names one. */
  public static final int DEFAULT_PORT = 8000;

  /** The Host headers that are served. Any other may come from a foreign page, by DNS rebinding. */
  private static final Pattern OWN_HOST =
      Pattern.compile(
          "(127\\.0\\.0\\.1|\\[::1]|([\\w-]+\\.)*localhost)(:\\d+)?", Pattern.CASE_INSENSITIVE);

  private static final String SCRIPT = PackagedResources.text(DevServer.class, "reload.js");

  private final HttpServer http;
  private final ExecutorService threads = DaemonThreads.pool("jbuild-http");
  private final ServedFolder servedFolder;
  private final ReloadEvents reloads;
  private final UrlResolver resolver;

  /**
   * Begins to serve a folder, which need not exist yet.
   *
   * @param folder relative to the user's working folder or, if it does not exist there, to the
   *     nearest build file
   * @throws BadRequest if it is a file, or the port cannot be bound
   */
  public DevServer(ProjectLocation location, String folder, int port) throws IOException {
    Names names = location.names();
    Path here = names.path(location.start()).resolve(folder).normalize();
    Path top =
        Files.exists(here)
            ? here
            : names.path(
                names.of(folder.startsWith("/") ? folder : Names.prefix(location.home()) + folder));
    if (Files.exists(top) && !Files.isDirectory(top)) {
      throw new BadRequest("--serve takes a folder, but " + folder + " is a file.");
    }
    // Otherwise each reply waits 40 ms for the acknowledgement of its header.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    try {
      http =
          HttpServer.create(
              new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
    } catch (BindException e) {
      String cause =
          String.valueOf(e.getMessage()).contains("in use") ? "it is in use" : e.getMessage();
      throw new BadRequest(
          "cannot serve on port "
              + port
              + ": "
              + cause
              + ". Name another with --port N, or let --port 0 pick one.");
    }
    servedFolder = new ServedFolder(names, top);
    reloads = new ReloadEvents(servedFolder);
    resolver = new UrlResolver(servedFolder, reloads);
    http.setExecutor(threads);
    http.createContext("/", this::answer);
    http.start();
    threads.execute(reloads::pollUntilInterrupted);
  }

  /** Whether the served folder exists now. */
  public boolean hasFolder() {
    return Files.isDirectory(servedFolder.top());
  }

  /** The URL of the served folder. */
  public String url() {
    return "http://127.0.0.1:" + http.getAddress().getPort() + "/";
  }

  @Override
  public void on(Event event) {
    servedFolder.on(event);
    reloads.on(event);
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      HttpReply reply = new HttpReply(exchange);
      String host = exchange.getRequestHeaders().getFirst("Host");
      String path = exchange.getRequestURI().getPath();
      if (host == null || !OWN_HOST.matcher(host).matches()) {
        reply.text(403, "jbuild answers only to localhost and 127.0.0.1.\n");
      } else if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
        reply.header("Allow", "GET, HEAD").text(405, "jbuild only serves files.\n");
      } else if (path.equals(UrlResolver.SCRIPT)) {
        reply.send(200, MediaTypes.of(path), SCRIPT.getBytes(UTF_8));
      } else if (path.equals("/.jbuild/news")) {
        reloads.stream(
            String.valueOf(exchange.getRequestURI().getQuery()), reply.open("text/event-stream"));
      } else {
        resolver.answer(exchange, reply);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() throws IOException {
    threads.shutdownNow();
    http.stop(0);
    servedFolder.close();
  }
}
