package io.ticks.stack.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.ticks.stack.registry.RegistryApi.Request;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A schema registry on loopback, for the local stack. It has no authentication. */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final int MAX_REQUEST_BYTES = 256 << 10;
  private static final int THREADS = 8;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final RegistryApi api;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

  private EmbeddedRegistry(RegistryApi api, HttpServer server) {
    this.api = api;
    this.server = server;
  }

  /**
   * Starts a registry.
   *
   * @param port on 127.0.0.1, or 0 for any free one
   * @param directory where schemas are kept across restarts, or null to keep them only in memory
   * @throws java.net.BindException if the port is taken
   */
  public static EmbeddedRegistry start(int port, @Nullable Path directory) throws IOException {
    RegistryApi api = new RegistryApi(new SchemaStore(directory));
    HttpServer server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
    EmbeddedRegistry registry = new EmbeddedRegistry(api, server);
    server.createContext("/", registry::handle);
    server.setExecutor(registry.threads);
    server.start();
    return registry;
  }

  public int port() {
    return server.getAddress().getPort();
  }

  /** The value for {@code schema.registry.url}. */
  public String url() {
    return "http://127.0.0.1:" + port();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      try {
        send(exchange, 200, api.answer(request(exchange)));
      } catch (Refusal refusal) {
        String message = String.valueOf(refusal.getMessage());
        send(
            exchange,
            refusal.status(),
            Map.of("error_code", refusal.errorCode(), "message", message));
      }
    }
  }

  private static Request request(HttpExchange exchange) throws IOException {
    List<String> path =
        Stream.of(exchange.getRequestURI().getRawPath().split("/"))
            .filter(segment -> !segment.isEmpty())
            .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), UTF_8))
            .toList();
    Map<String, String> query = new HashMap<>();
    String raw = Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
    for (String parameter : raw.split("&", -1)) {
      String[] pair = parameter.split("=", 2);
      query.putIfAbsent(pair[0], pair.length == 2 ? URLDecoder.decode(pair[1], UTF_8) : "");
    }
    String method = exchange.getRequestMethod();
    boolean hasBody = method.equals("POST") || method.equals("PUT");
    return new Request(method, path, query, hasBody ? body(exchange) : JSON.missingNode());
  }

  private static JsonNode body(HttpExchange exchange) throws IOException {
    // A web page can make a browser send forms and plain text here, but not these types.
    String type = String.valueOf(exchange.getRequestHeaders().getFirst("Content-Type"));
    if (!type.matches("(?i)application/([a-z0-9.]+\\+)?(json|octet-stream) *(;.*)?")) {
      throw new Refusal(Refusal.WRONG_MEDIA_TYPE, "Send Content-Type: application/json.");
    }
    byte[] body = exchange.getRequestBody().readNBytes(MAX_REQUEST_BYTES + 1);
    if (body.length > MAX_REQUEST_BYTES) {
      throw new Refusal(Refusal.TOO_LARGE, "A request holds at most 256 KiB.");
    }
    try {
      return JSON.readTree(body);
    } catch (JacksonException e) {
      throw new Refusal(Refusal.BAD_REQUEST, "The body is not JSON: " + e.getOriginalMessage());
    }
  }

  private static void send(HttpExchange exchange, int status, Object answer) throws IOException {
    byte[] body = JSON.writeValueAsBytes(answer);
    exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
    exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }
}
