package io.ticks.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the page and its JSON, read-only. It uses the JDK's server, as Connect pins Jetty. */
final class PageServer implements AutoCloseable {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Pattern ASSET =
      Pattern.compile("/([a-z]+|uPlot[a-z.]*)\\.(html|css|js|svg)");
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[[0:]+1])(:\\d+)?");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
  private static final Map<String, Function<Snapshot, Object>> ROUTES =
      Map.of(
          "/api/state", snapshot -> snapshot,
          "/api/health", Snapshot::health,
          "/api/observations", Snapshot::observations,
          "/api/subarrays", Snapshot::subarrays,
          "/api/totals", Snapshot::totals,
          "/api/boards", Snapshot::boards,
          "/api/cameras", Snapshot::cameras,
          "/api/rates", Snapshot::rates,
          "/api/multiplicities", Snapshot::multiplicities,
          "/api/incidents", Snapshot::incidents);

  private final ObjectMapper json =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
  private final Supplier<Snapshot> snapshots;
  private final HttpServer server;
  private final ExecutorService threads =
      Executors.newFixedThreadPool(16, task -> new Thread(task, "dashboard-http"));

  PageServer(InetSocketAddress address, Supplier<Snapshot> snapshots) throws IOException {
    this.snapshots = snapshots;
    server = HttpServer.create(address, 0);
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.start();
  }

  InetSocketAddress address() {
    return server.getAddress();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      String host = exchange.getRequestHeaders().getFirst("Host");
      Function<Snapshot, Object> route = ROUTES.get(path);
      if (!exchange.getRequestMethod().matches("GET|HEAD")) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        refuse(exchange, 405, "The dashboard is read-only.");
      } else if (address().getAddress().isLoopbackAddress()
          && host != null
          && !LOOPBACK_HOST.matcher(host).matches()) {
        // Otherwise any web site could read it, by pointing a name of its own at loopback.
        refuse(exchange, 403, "On loopback the dashboard answers only to localhost or 127.0.0.1.");
      } else if (route != null) {
        send(
            exchange,
            200,
            "application/json",
            json.writeValueAsBytes(route.apply(snapshots.get())));
      } else {
        sendAsset(exchange, path.equals("/") ? "/index.html" : path);
      }
    }
  }

  private static void sendAsset(HttpExchange exchange, String path) throws IOException {
    Matcher asset = ASSET.matcher(path);
    String resource = (path.startsWith("/uPlot") ? UPLOT : "page/") + path.replaceFirst("/", "");
    try (InputStream in = asset.matches() ? PageServer.class.getResourceAsStream(resource) : null) {
      if (in == null) {
        refuse(exchange, 404, "There is no such page. The data is at /api/state.");
      } else {
        send(exchange, 200, TYPES.getOrDefault(asset.group(2), "text/plain"), in.readAllBytes());
      }
    }
  }

  private static void refuse(HttpExchange exchange, int status, String reason) throws IOException {
    send(exchange, status, "text/plain", (reason + "\n").getBytes(UTF_8));
  }

  private static void send(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type + "; charset=utf-8");
    headers.set("Cache-Control", "no-store");
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Content-Security-Policy", "default-src 'self'; base-uri 'none'");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, -1);
    } else {
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
