package io.ticks.swat;

import static io.ticks.swat.CameraServer.Fate.KEPT;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cameras that are owed more than their client holds. It fails the test if it overflows. */
class SwatBacklogTest {
  @ParameterizedTest(name = "it reads {0} times its rate; a pause of {1} s")
  @CsvSource({"3, 9", "1.2, 9", "1.2, 25"})
  void aSlowCameraMissesNothingAfterAPause(double times, int seconds) {
    SteadySite site = new SteadySite(1, 2000, 1667, false).reading(times).run(3000);
    site.gateway.pause(seconds * 1000L);

    site.run(seconds * 1000L + 5000).finish().assertAllShowersKept().assertIdsAreTheVerdicts();
  }

  @ParameterizedTest(name = "{0} s; killed: {1}")
  @CsvSource({"35, true", "35, false", "400, true"})
  void aListenerMissesNothingAfterAnOutage(int seconds, boolean killed) {
    SteadySite site = new SteadySite(2, 120, 60, false).run(3000);
    if (killed) {
      site.gateway.kill();
    } else {
      site.gateway.stop();
    }
    site.run(seconds * 1000L).gateway.start();

    site.run(35_000).finish().assertAllShowersKept().assertIdsAreTheVerdicts();
  }

  @ParameterizedTest(name = "sends its triggers: {0}")
  @ValueSource(booleans = {false, true})
  void aCameraMissesNothingAfterItsOwnAbsence(boolean sends) {
    SteadySite site = new SteadySite(3, 600, 300, sends).reading(1.2).run(3000);
    site.gateway.disconnect(site.camera, 45_000);

    site.run(50_000).finish().assertAllShowersKept().assertIdsAreTheVerdicts();
  }

  @Test
  void theTriggersOfAKafkaOutageAreABacklogAndNoSurge() {
    SteadySite site = new SteadySite(12, 1200, 800, false).reading(1.2).run(3000);
    site.kafkaDown = true;
    site.run(45_000).kafkaDown = false;

    site.run(1000).finish().assertAllShowersKept();
  }

  @Test
  void aReconnectRepeatsOnlyWhatMayNotHaveBeenRead() {
    SteadySite site = new SteadySite(4, 1500, 1000, false).run(25_000);
    site.gateway.link(site.camera).stalled = true;
    site.run(2000).gateway.disconnect(site.camera, 100);

    assertThat(site.run(1000).gateway.status(1).getLagMs()).isLessThan(500);
    site.finish().assertAllShowersKept();
  }

  @Test
  void aSpellOfKeepingAllIsNotTakenForTheCamerasSteadyRate() {
    SteadySite site = new SteadySite(5, 2000, 500, false).reading(1.2);
    site.keepAll = true;
    site.run(8000).keepAll = false;

    site.run(5000).finish().assertAllShowersKept();
  }

  @Test
  void aCameraThatMayHaveMissedRequestsGetsNoNegativeUntilItHasGivenThoseEventsUp() {
    SteadySite site = new SteadySite(6, 1000, 100, false).reading(1.2).run(3000);
    site.camera.client.mayOverflow = true;
    site.keepAll = true;
    site.run(35_000).keepAll = false;
    long negatives = site.gateway.status(1).getNegativeRequests();
    site.run(35_000);

    assertThat(site.camera.client.missed).isPositive();
    assertThat(site.gateway.status(1).getLagMs()).isLessThan(1000);
    assertThat(site.gateway.status(1).getNegativeRequests()).isEqualTo(negatives);
    assertThat(site.gateway.log).anyMatch(line -> line.contains("give --camera-rate"));
    assertThat(site.run(20_000).gateway.status(1).getNegativeRequests()).isGreaterThan(negatives);
  }

  @Test
  void aCameraThatAlwaysKeepsAllNeedsLittleMoreThanItsTriggerRate() {
    SteadySite site = new SteadySite(10, 800, 0, false);
    site.camera.readsPerNap = 48;
    site.keepAll = true;

    site.run(45_000).finish();
    assertThat(site.camera.events).allMatch(event -> event.fate == KEPT);
  }

  @Test
  void aNewGatewayGoesOnWithAPauseWhoseCauseItDoesNotReadAgain() {
    SteadySite site = new SteadySite(11, 1100, 1000, false).run(1000);
    site.lose(5);
    site.run(15_000).gateway.kill();
    site.run(1000).gateway.start();

    assertThat(site.run(10_000).gateway.status(1).getNegativeRequests()).isZero();
    assertThat(site.run(5000).gateway.status(1).getNegativeRequests()).isPositive();
  }

  @Test
  void aCameraThatIsSaidToBeFastCatchesUpAtOnce() {
    SteadySite site = new SteadySite(new ScriptedSite(1 << 20, 50_000), 7, 1500, 1000, false);
    site.run(2000).gateway.pause(20_000);

    assertThat(site.run(21_000).gateway.status(1).getLagMs()).isLessThan(500);
    site.finish().assertAllShowersKept();
  }

  @Test
  void aBacklogThatFillsTheHeapIsSentAtOnce() {
    SteadySite site = new SteadySite(new ScriptedSite(1 << 14), 8, 2000, 100, false).run(2000);
    site.keepAll = true;

    assertThat(site.run(15_000).gateway.status(1).getLagMs()).isLessThan(500);
    assertThat(site.gateway.status(1).getConnections()).isOne();
    site.finish().assertAllShowersKept();
  }

  @Test
  void aGatewayThatCannotHoldAllThatIsOwedSaysSo() {
    SteadySite site = new SteadySite(new ScriptedSite(1 << 12), 9, 200, 100, false).run(2000);
    site.gateway.kill();
    site.run(35_000).gateway.start();

    assertThat(site.run(100).gateway.log).anyMatch(line -> line.contains("raise -Xmx"));
  }
}
