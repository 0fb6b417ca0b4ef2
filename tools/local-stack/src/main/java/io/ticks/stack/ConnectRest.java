package io.ticks.stack;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A Connect worker's REST API. */
public record ConnectRest(String url) {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final int OK = 200;
  private static final int REBALANCING = 409;
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  /** A status code, and the body as JSON. */
  public record Reply(int status, JsonNode body) {}

  /** Sends one request, with {@code body} as JSON, and returns whatever comes back. */
  public Reply send(String method, String path, @Nullable Object body)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(PATIENCE)
            .header("Content-Type", "application/json")
            .method(
                method,
                body == null
                    ? BodyPublishers.noBody()
                    : BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body)))
            .build();
    HttpResponse<byte[]> response = HTTP.send(request, HttpResponse.BodyHandlers.ofByteArray());
    return new Reply(response.statusCode(), JSON.readTree(response.body()));
  }

  /** Sends a request that has to succeed, waiting out a rebalance. */
  public JsonNode call(String method, String path, @Nullable Object body)
      throws InterruptedException {
    Reply reply = settle(method, path, body);
    if (reply.status() / 100 != 2) {
      throw new FailureException(
          "Connect refused %s %s: %s"
              .formatted(method, path, reply.body().path("message").asText()));
    }
    return reply.body();
  }

  /** Creates the connector, or gives it this configuration. */
  public void put(String connector, Map<String, String> config) throws InterruptedException {
    call("PUT", "/connectors/" + connector + "/config", config);
  }

  /** The connector's status, which has no fields until Connect has started it. */
  public JsonNode status(String connector) throws InterruptedException {
    Reply reply = settle("GET", "/connectors/" + connector + "/status", null);
    return reply.status() == OK ? reply.body() : JSON.createObjectNode();
  }

  /** Why the connector or one of its tasks has failed, if one has. */
  public Optional<String> failure(String connector) throws InterruptedException {
    return status(connector).findValuesAsText("trace").stream().findFirst().map(ConnectRest::cause);
  }

  /** Stops the connector's tasks, and waits until they have gone. */
  public void stop(String connector) throws InterruptedException {
    call("PUT", "/connectors/" + connector + "/stop", null);
    Polling.until(
        "the connector to stop",
        PATIENCE,
        () -> {
          JsonNode status = status(connector);
          return status.at("/connector/state").asText().equals("STOPPED")
              && status.path("tasks").isEmpty();
        });
  }

  /**
   * Waits until the worker has joined its cluster.
   *
   * @param check throws if there is no point in waiting longer
   */
  public void awaitHealthy(Runnable check) throws InterruptedException {
    Polling.until(
        "Connect at " + url,
        PATIENCE,
        () -> {
          check.run();
          try {
            return send("GET", "/health", null).status() == OK;
          } catch (IOException notYetListening) {
            return false;
          }
        });
  }

  private Reply settle(String method, String path, @Nullable Object body)
      throws InterruptedException {
    Reply[] reply = new Reply[1];
    Polling.until(
        "Connect to finish rebalancing",
        PATIENCE,
        () -> {
          try {
            reply[0] = send(method, path, body);
          } catch (IOException e) {
            throw new FailureException(
                "Connect at " + url + " does not answer: " + ErrorText.describe(e), e);
          }
          return reply[0].status() != REBALANCING;
        });
    return reply[0];
  }

  /** The messages of a stack trace, without its frames and class names. */
  private static String cause(String trace) {
    List<String> messages = new ArrayList<>();
    for (String line : trace.lines().filter(line -> !line.startsWith("\t")).toList()) {
      String message = line.replaceFirst("^(Caused by: )?([\\w.$]+(Exception|Error): )*", "");
      if (messages.stream().noneMatch(earlier -> earlier.contains(message))) {
        messages.add(message);
      }
    }
    return String.join(": ", messages);
  }
}
