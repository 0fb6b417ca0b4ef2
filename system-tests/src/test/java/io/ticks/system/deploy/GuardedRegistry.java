package io.ticks.system.deploy;

import com.sun.net.httpserver.BasicAuthenticator;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.ticks.stack.registry.EmbeddedRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** The embedded registry behind TLS and basic auth. */
final class GuardedRegistry implements AutoCloseable {
  static final String USER = "ticks";
  static final String PASSWORD = "registry-s3cret";

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final EmbeddedRegistry registry = EmbeddedRegistry.start(0, null);
  private final HttpsServer server = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final Certificate certificate;

  GuardedRegistry(Certificate certificate) throws IOException, GeneralSecurityException {
    this.certificate = certificate;
    server.setHttpsConfigurator(new HttpsConfigurator(certificate.serverContext()));
    server
        .createContext("/", this::forward)
        .setAuthenticator(
            new BasicAuthenticator("registry") {
              @Override
              public boolean checkCredentials(String user, String password) {
                return user.equals(USER) && password.equals(PASSWORD);
              }
            });
    server.start();
  }

  String url() {
    return "https://127.0.0.1:" + server.getAddress().getPort();
  }

  /** The way in for an administrator, past the guard. */
  String unguardedUrl() {
    return registry.url();
  }

  /** What a client needs to get in. */
  Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>(certificate.trust("schema.registry."));
    settings.put("schema.registry.url", url());
    settings.put("basic.auth.credentials.source", "USER_INFO");
    settings.put("basic.auth.user.info", USER + ":" + PASSWORD);
    return settings;
  }

  /** The method and path of each request that was let in. */
  List<String> requests() {
    return requests;
  }

  private void forward(HttpExchange exchange) throws IOException {
    try (exchange) {
      requests.add(exchange.getRequestMethod() + " " + exchange.getRequestURI());
      HttpResponse<byte[]> answer =
          http.send(
              HttpRequest.newBuilder(URI.create(registry.url() + exchange.getRequestURI()))
                  .header("Content-Type", "application/json")
                  .method(
                      exchange.getRequestMethod(),
                      BodyPublishers.ofByteArray(exchange.getRequestBody().readAllBytes()))
                  .build(),
              BodyHandlers.ofByteArray());
      exchange.sendResponseHeaders(answer.statusCode(), answer.body().length);
      exchange.getResponseBody().write(answer.body());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    server.stop(0);
    registry.close();
  }
}
