package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.dashboard.Dashboard;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Site;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the page says of 60 telescopes in each situation, on a laptop's screen. */
class DashboardStatesIT {
  private static final long NOON_MILLIS = 1_750_075_200_000L;

  /** Notes where each label of a plot's vertical axis begins. */
  private static final String WATCH_LABELS =
      """
      window.labels = {};
      const draw = CanvasRenderingContext2D.prototype.fillText;
      CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
        if (this.textAlign === "right") labels[text] = x - this.measureText(text).width;
        draw.call(this, text, x, y);
      };
      """;

  private ScriptedTopics topics;
  private Page page;

  @Test
  void thePageSaysOnlyWhatIsTrue() throws Exception {
    try (Site site = new Site(array(), Platform.shared().properties())) {
      topics = site.own(new ScriptedTopics(site));
      topics.statuses =
          status -> status.setHeardMs(status.getTelescopeId() == 60 ? 0 : status.getHeardMs());
      topics.advance();
      page = site.own(new Chromium()).newPage();
      try (Dashboard dashboard =
          Dashboard.start(
              site.cluster(), site.array(), new InetSocketAddress(Ports.loopback(), 0))) {
        page.setViewportSize(1366, 768);
        page.addInitScript(WATCH_LABELS);
        page.navigate(dashboard.uri().toString());
        await("#health-text", "All is well: 60 telescopes");
        await(
            "#subarrays", "Subarray 160 telescopes · coincidences at 3 kHz · cameras drop 40.0 %");
        assertThat(page.textContent(row(60))).contains("unknown").doesNotContain("never");

        aTelescopeThatIsLeftOutIsNotShownAtWork();
        aCameraWithNoRequestsIsAWarningAndAPairIsBlamedTogether();
        nothingIsCutOrBroken();
        anOutageBlamesNoBoardAndAFaultThatEndsSaysSo();
        page.click("nav >> text=Cameras");
        assertThat(page.locator("#cameras h2").boundingBox().y).isBetween(60.0, 300.0);

        topics.cameras = camera -> camera.setGatewayStopped(true);
        Eventually.await("the cameras to go").until(() -> shown("#cameras").isEmpty());
        assertThat(page.isVisible("#to-cameras")).isFalse();
        assertThat(shown("#health-text")).doesNotContain("camera");
        page.evaluate("scrollTo(0, 1200)");
      }
      await("#health-text", "Connection lost");
      assertThat(page.isVisible("#boards")).isFalse();
      assertThat(page.isVisible("#subarrays")).isFalse();
      assertThat(((Number) page.evaluate("scrollY")).intValue()).isBetween(1100, 1300);
    }
  }

  private void aTelescopeThatIsLeftOutIsNotShownAtWork() {
    topics.summaries = summary -> summary.getTelescopes().remove(2);
    await(
        "#health-text",
        "All is well: 59 telescopes are sending and in time. SST-3 is in no observation, and keeps all.");
    assertThat(page.textContent(row(3)))
        .contains("In no observation, keeping all")
        .doesNotContain("Running", "subarray");
    assertThat(page.getAttribute(row(3), "class")).isEqualTo("idle");
  }

  private void aCameraWithNoRequestsIsAWarningAndAPairIsBlamedTogether() {
    topics.cameras = camera -> camera.setMustReconnect(camera.getTelescopeId() == 5);
    await("#health-text", "The camera of SST-5: must reconnect");
    assertThat(page.getAttribute("#health", "class")).isEqualTo("warning");
    assertThat(page.textContent("#cameras tr.warning")).contains("SST-5", "must reconnect");

    topics.summaries =
        summary -> {
          for (int place = 0; place < 2; place++) {
            TelescopeSummary share = summary.getTelescopes().get(place);
            share.setUnproven(
                "it differs from its only partner, and nothing shows which of the two is wrong.");
            share.setDiffersFrom(2 - place);
            share.setFoundOffsetNs(place == 0 ? 118_801 : -118_801);
          }
        };
    await("#health-text", "SST-1 and SST-2 differ by 118.8 µs; either may be wrong.");
    assertThat(shown("#health-text"))
        .containsOnlyOnce("differ")
        .doesNotContain("late", "early", "delay_ns");
    assertThat(page.textContent(row(1))).contains("119 µs from #2");
  }

  private void nothingIsCutOrBroken() {
    page.screenshot(
        new Page.ScreenshotOptions()
            .setFullPage(true)
            .setPath(Checkout.log("page").resolveSibling("page.png")));
    assertThat(page.evaluate("document.documentElement.scrollWidth <= innerWidth")).isEqualTo(true);
    assertThat(
            (List<?>)
                page.evaluate(
                    "[...document.querySelectorAll('#boards bdi')].map(name => name.getBoundingClientRect().height < 25)"))
        .hasSize(60)
        .allMatch(Boolean.TRUE::equals, "on one line");
    assertThat(page.locator("#map .ok .caption").allTextContents()).as("no room").containsOnly("");
    assertThat(page.evaluate("Object.keys(labels).join()").toString()).contains("10 µHz");
    assertThat(page.evaluate("Math.min(...Object.values(labels)) >= 0")).isEqualTo(true);
  }

  private void anOutageBlamesNoBoardAndAFaultThatEndsSaysSo() {
    topics.summaries = summary -> {};
    topics.statuses = status -> status.setLost(111_000);
    topics.incident("unproven", 1, fault -> fault.setSinceMs(NOON_MILLIS));
    topics.incident(
        "ended",
        1,
        end -> {
          end.setEndedKind("unproven");
          end.setSinceMs(NOON_MILLIS);
          end.setUntilMs(NOON_MILLIS + 30_000);
          end.setObsId(7);
        });
    for (int id = 1; id <= 60; id++) {
      topics.incident(
          "lost",
          id,
          loss -> {
            loss.setOutage(true);
            loss.setTriggers(111_000);
            loss.setSinceMs(NOON_MILLIS - 1000L * (loss.getTelescopeId() - 1));
            loss.setUntilMs(NOON_MILLIS + 111_000);
          });
    }
    await("#health-text", "All 60 telescopes lost triggers while no connector was listening.");
    await("#incidents", "Array: outage, 6,660,000 triggers in all, from 12:00:00 until 12:01:51");
    assertThat(page.locator("#incidents li").count()).isEqualTo(2);
    assertThat(shown("#incidents"))
        .contains("SST-1: unproven, ended, from 12:00:00 until 12:00:30, in observation 7");
    assertThat(shown("main")).doesNotContain("rmem_max");
  }

  private void await(String selector, String text) {
    Eventually.await(text).untilAsserted(() -> assertThat(shown(selector)).contains(text));
  }

  private String shown(String selector) {
    topics.advance();
    return page.textContent(selector);
  }

  private static String row(int telescopeId) {
    return "#boards [data-telescope='" + telescopeId + "']";
  }

  private static TelescopeArray array() {
    return new TelescopeArray(
        IntStream.rangeClosed(1, 60)
            .mapToObj(
                id ->
                    Telescope.of(id, Ports.loopback(), 50_000 + id)
                        .withName(id < 10 ? "SST-" + id : "CTAO-South-SST-" + id, "SST")
                        .withPosition(150 * (id % 8), 150 * (id / 8), 0))
            .toList());
  }
}
