package io.ticks.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Asks a program on its metrics port how it is. */
public record Probe(int port) {
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  /** The status and the line, such as "200 ready". */
  public String ask(String path) throws InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path)).build();
    try {
      HttpResponse<String> answer = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
      return answer.statusCode() + " " + answer.body().strip();
    } catch (IOException e) {
      return e.toString();
    }
  }

  public void awaitReady() throws InterruptedException {
    Eventually.await("/ready").untilAsserted(() -> assertThat(ask("/ready")).startsWith("200"));
    assertThat(ask("/health")).startsWith("200");
  }
}
