package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.RecordForm;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.SwatCameras;
import io.ticks.system.harness.SwatRun;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainJobIT {
  @ParameterizedTest(name = "compact: {0}")
  @ValueSource(booleans = {false, true})
  void realTriggersGiveTheRealArrayTriggersEvents(boolean compact) throws Exception {
    try (Site site =
        new Site(SwatRun.array(), Platform.shared().properties())
            .windowNanos(SwatRun.WINDOW_NANOS)
            .form(compact ? RecordForm.COMPACT : RecordForm.SINGLE)) {
      Recorder recorder = site.start();
      SwatCameras cameras = site.own(new SwatCameras(site));
      cameras.takeRealTriggers();
      cameras.connectToNewGateway(compact);
      SwatRun.replayAndCheck(site.array(), recorder);
      if (compact) {
        // All that the first gateway has sent is lost with it, as are the cameras' own records.
        cameras.killGateway();
        cameras.connectToNewGateway(false);
      }
      cameras.areAskedForSwatsEvents();
      cameras.areShown();
      cameras.areReportedWhenTheGatewayStops();

      Topics topics = site.cluster().topics();
      assertThat(RawTopics.read(site, topics.triggers())).hasSize(compact ? 0 : 999);
      assertThat(RawTopics.read(site, topics.coincidences())).hasSize(compact ? 0 : 299);

      assertThat(RawTopics.read(site, topics.triggerBatches())).isEmpty();
      assertThat(RawTopics.read(site, compact ? topics.verdicts() : topics.verdictBatches()))
          .isEmpty();
      assertThat(tail(site, "verdicts")).anyMatch(line -> line.contains("coincidence"));
      String capture = SwatRun.capture().toString();
      String array = SwatRun.arrayFile().toString();
      assertThat(tail(site, "triggers"))
          .hasSize(1 + 999)
          .isEqualTo(sortedLines(List.of("decode", capture, "--array", array, "--format", "csv")));
      assertThat(tail(site, "coincidences"))
          .hasSize(1 + 299)
          .isEqualTo(
              sortedLines(
                  List.of(
                      "coincide", capture, SwatRun.WINDOW, "--array", array, "--format", "csv")));
    }
  }

  private static List<String> tail(Site site, String topic) throws Exception {
    return sortedLines(
        site.command("tail", topic, "--from-beginning", "--idle-exit", "200ms", "--format", "csv"));
  }

  private static List<String> sortedLines(List<String> args) {
    Command command = Command.run(args);
    assertThat(command.status()).as(command.err()).isZero();
    return command.out().lines().sorted().toList();
  }
}
