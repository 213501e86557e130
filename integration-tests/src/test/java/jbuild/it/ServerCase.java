package jbuild.it;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** A test of a watch that serves a folder. */
abstract class ServerCase extends FaultCase {
  Jbuild server;
  String url;

  void serve(String folder) throws IOException {
    server = watch("--serve", folder, "--port", "0");
    url = (String) server.events().get(0).get("url");
  }

  static HttpResponse<String> fetch(String address, String... headers) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address));
    if (headers.length > 0) {
      request.headers(headers);
    }
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .build()
        .send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  HttpResponse<String> get(String path, String... headers) throws Exception {
    return fetch(url + path, headers);
  }
}
