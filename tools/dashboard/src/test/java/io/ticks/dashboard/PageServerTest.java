package io.ticks.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.TelescopeArray;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageServerTest {
  @ParameterizedTest(name = "{0} from {1}")
  @CsvSource({
    "GET /,                    localhost:8080, 200, default-src 'self'",
    "GET /uPlot.iife.min.js,   127.0.0.1,      200, var uPlot",
    "GET /api/health,          [::1]:80,       200, \"level\":\"unknown\"",
    "GET /api/state,           localhost,      200, \"trigger_rate_hz\":null",
    "HEAD /api/boards,         localhost,      200, application/json",
    "POST /api/state,          localhost,      405, read-only",
    "GET /../Dashboard.class,  localhost,      404, no such page",
    "GET /missing.js,          localhost,      404, no such page",
    "GET /api/state,           example.test,   403, only to localhost"
  })
  void itServesThePageAndItsDataAndNothingElse(String request, String host, int status, String text)
      throws IOException {
    ArrayMonitor watch = new ArrayMonitor(new TelescopeArray(List.of()));
    try (PageServer server =
            new PageServer(new InetSocketAddress("127.0.0.1", 0), () -> watch.snapshot(0));
        Socket socket = new Socket("127.0.0.1", server.address().getPort())) {
      socket.setSoTimeout(30_000);
      String head = request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(head.getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 " + status)
          .contains(text);
    }
  }
}
