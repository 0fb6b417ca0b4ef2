package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import io.ticks.array.ArrayFile;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Distribution;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Probe;
import io.ticks.system.harness.Script;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo's page, in headless Chromium. */
class DashboardIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private final List<String> complaints = new ArrayList<>();
  private final List<String> requests = new ArrayList<>();

  @Test
  void anOperatorSeesCountsRiseABoardFallSilentAndTheConnectionGo(@TempDir Path folder)
      throws Exception {
    Path array =
        Files.writeString(
            folder.resolve("array.csv"),
            """
            telescope_id,address,name,x,y
            1,127.0.0.1,North,60,0
            2,127.0.0.2,West,0,60
            3,127.0.0.3,%s,-60,0
            4,127.0.0.4,East,0,-60
            """
                .formatted(MARKUP));
    Probe probe = new Probe(Ports.free());
    Distribution ticks = new Distribution(folder);
    try (Script demo =
            ticks.start(
                "demo",
                "--free-ports",
                "--metrics-port",
                probe.port(),
                "--duration",
                "10min",
                "--rate",
                "300Hz",
                "--array",
                array);
        DatagramSocket elsewhere = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"));
        Chromium browser = new Chromium()) {
      String address = announced(demo, "Dashboard +(\\S+)");
      Page page = open(browser, address);
      awaitText(page, "#health-text", "All is well: 4 telescopes");
      probe.awaitReady();
      Eventually.await("a share")
          .until(() -> page.textContent("#subarrays").matches(".*drop [1-9].*"));
      awaitText(page, "#observations", "Observation 1");
      awaitRise(page, "#triggers");
      awaitRise(page, "#coincidences");
      assertThat(page.locator("#boards .offsets path").count()).isEqualTo(4);

      assertTheCommandServesTheSameCluster(ticks, demo, browser);

      int commandPort =
          ArrayFile.read(folder.resolve(announced(demo, "--array '(.*)'")))
              .telescopes()
              .get(2)
              .commandPort();
      Command redirect =
          Command.run(
              List.of(
                  "board",
                  "127.0.0.1",
                  "--port",
                  "" + commandPort,
                  "set-port",
                  "" + elsewhere.getLocalPort()));
      assertThat(redirect.status()).as(redirect.err()).isZero();
      awaitText(page, "#health-text", MARKUP + " is silent.");
      awaitText(page, "#incidents", MARKUP + ": silent");
      assertThat(page.textContent("#boards tr:first-child")).contains(MARKUP, "Silent");
      assertThat(page.textContent("#map .fault title")).startsWith(MARKUP);
      assertThat(page.locator("img").count()).as("only the logo").isEqualTo(1);
      assertThat(complaints).isEmpty();
      assertThat(requests).isNotEmpty().allMatch(url -> url.startsWith("http://127.0.0.1:"));

      ConnectRest worker = new ConnectRest(announced(demo, "Connect +(http\\S+)"));
      worker.call("PUT", "/connectors/ticks/pause", null);
      Eventually.await("/health")
          .until(() -> probe.ask("/health").startsWith("503 The connector is PAUSED"));
      worker.call("PUT", "/connectors/ticks/resume", null);

      demo.handle().destroy();
      awaitText(page, "#health-text", "Connection lost");
      assertThat(page.isVisible("#trigger-rate")).isFalse();
      demo.awaitExit();
    }
  }

  private void assertTheCommandServesTheSameCluster(
      Distribution ticks, Script demo, Chromium browser) throws IOException {
    try (Script standalone =
        ticks.start(
            "dashboard",
            "--dashboard-port",
            "0",
            "--bootstrap-server",
            announced(demo, "Kafka +(\\S+)"),
            "--registry-url",
            announced(demo, "Registry +(\\S+)"))) {
      standalone.awaitOut("/\n");
      Page withNoArray = open(browser, standalone.out().replace("Dashboard:", "").strip());
      awaitText(withNoArray, "#boards", "Telescope 4");
      assertThat(withNoArray.textContent("#map-note")).contains("no positions");
      withNoArray.close();
    }
  }

  private Page open(Chromium browser, String address) {
    Page page = browser.newPage();
    page.onConsoleMessage(message -> complaints.add(message.text()));
    page.onPageError(complaints::add);
    page.onDialog(
        dialog -> {
          complaints.add("a script ran: " + dialog.message());
          dialog.dismiss();
        });
    page.onRequest(request -> requests.add(request.url()));
    page.navigate(address);
    return page;
  }

  private static String announced(Script demo, String pattern) throws IOException {
    Pattern line = Pattern.compile(pattern);
    Eventually.await(pattern)
        .until(() -> line.matcher(demo.err()).find() || !demo.handle().isAlive());
    Matcher found = line.matcher(demo.err());
    assertThat(found.find()).as(demo.err()).isTrue();
    return found.group(1);
  }

  private static void awaitText(Page page, String selector, String text) {
    Eventually.await(text)
        .untilAsserted(() -> assertThat(page.textContent(selector)).contains(text));
  }

  private static void awaitRise(Page page, String selector) {
    Eventually.await(selector).until(() -> count(page, selector) > 0);
    long before = count(page, selector);
    Eventually.await(selector + " to rise").until(() -> count(page, selector) > before);
  }

  private static long count(Page page, String selector) {
    return Long.parseLong(
        "0" + page.textContent(selector).replace(",", "").replaceAll("\\D.*", ""));
  }
}
