package io.ticks.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers {@code /health} and {@code /ready} with 200 or 503, and any other path with 404. */
final class HealthPages implements HttpHandler {
  private volatile @Nullable Supplier<Health> source;

  void report(Supplier<Health> health) {
    source = health;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      Supplier<Health> asked = source;
      if (asked == null || !(path.equals("/health") || path.equals("/ready"))) {
        send(exchange, 404, "Try /metrics" + (asked == null ? "." : ", /health or /ready."));
        return;
      }
      Health health = ask(asked);
      boolean good =
          health.state() == Health.State.READY
              || (health.state() == Health.State.WAITING && path.equals("/health"));
      send(exchange, good ? 200 : 503, health.cause());
    }
  }

  private static Health ask(Supplier<Health> source) {
    try {
      return source.get();
    } catch (RuntimeException e) {
      return Health.failing(e.getMessage() == null ? e.toString() : e.getMessage());
    }
  }

  private static void send(HttpExchange exchange, int status, String line) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
    exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
    exchange.getResponseHeaders().set("Cache-Control", "no-store");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, -1);
    } else {
      byte[] body = (line + "\n").getBytes(UTF_8);
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
