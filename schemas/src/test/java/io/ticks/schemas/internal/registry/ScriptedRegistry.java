package io.ticks.schemas.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.apache.avro.Schema;

/** Answers as a test tells it to, for what a working registry would never say. */
final class ScriptedRegistry implements AutoCloseable {
  static final Reply UNKNOWN_ID =
      new Reply(404, "{\"error_code\":40403,\"message\":\"Schema not found\"}");

  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private final List<String> paths = new CopyOnWriteArrayList<>();
  private final List<Received> requests = new CopyOnWriteArrayList<>();
  private volatile Function<String, Reply> script = path -> UNKNOWN_ID;

  record Received(String target, Headers headers) {}

  record Reply(int status, String body) {
    static Reply schema(int id, Schema schema) {
      return new Reply(
          200,
          JsonNodeFactory.instance
              .objectNode()
              .put("id", id)
              .put("schema", schema.toString())
              .toString());
    }
  }

  ScriptedRegistry() throws IOException {
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.getRequestBody().readAllBytes();
            requests.add(
                new Received(exchange.getRequestURI().toString(), exchange.getRequestHeaders()));
            Reply reply = script.apply(exchange.getRequestURI().getPath());
            paths.add(exchange.getRequestURI().getPath());
            exchange.sendResponseHeaders(reply.status(), 0);
            exchange.getResponseBody().write(reply.body().getBytes(UTF_8));
          }
        });
    server.start();
  }

  void answer(Function<String, Reply> script) {
    this.script = script;
  }

  void answer(Reply reply) {
    answer(path -> reply);
  }

  /** The request that is being answered, or else the one before. */
  Received last() {
    return requests.get(requests.size() - 1);
  }

  List<String> paths() {
    return paths;
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** Its URL, and the given keys and values. */
  Map<String, String> settings(String... pairs) {
    Map<String, String> settings = new HashMap<>(Map.of(RegistryConfig.URL, url()));
    for (int i = 0; i < pairs.length; i += 2) {
      settings.put(pairs[i], pairs[i + 1]);
    }
    return settings;
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
