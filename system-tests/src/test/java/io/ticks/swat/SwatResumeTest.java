package io.ticks.swat;

import static io.ticks.swat.CameraServer.Fate.DROPPED;
import static io.ticks.swat.CameraServer.Fate.HELD;
import static io.ticks.swat.CameraServer.Fate.KEPT;
import static io.ticks.swat.ScriptedSite.MEMORY_MILLIS;
import static io.ticks.swat.ScriptedSite.WAIT_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.swat.CameraClient.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where requests begin and end, across connections, observations and gateways. */
class SwatResumeTest {
  private final ScriptedSite site = new ScriptedSite();
  private final GatewayModel gateway = site.gateway;

  @ParameterizedTest(name = "sends its triggers: {0}")
  @ValueSource(booleans = {false, true})
  void aCameraThatConnectsWhileTheGatewayCatchesUpIsAcceptedAndWaits(boolean sends) {
    CameraServer camera = site.camera(1, sends, 0);
    gateway.kill();
    site.trigger(camera, 1, 2);
    gateway.launch();
    gateway.run(200);
    site.trigger(camera, 3, 4);
    site.judge(0, 1, 4, 1, 3);
    gateway.run(WAIT_MILLIS + 5000);
    assertThat(camera.client.accept).isNotNull();
    assertThat(camera.requests).isEmpty();

    gateway.catchUp();
    gateway.run(200);
    assertThat(camera.events).map(e -> e.eventId).containsExactly(1001L, 0L, 1003L, 0L);
    assertThat(gateway.status(1).getConnections()).isOne();
  }

  @Test
  void aCameraThatComesBackForALaterObservationIsOwedThatOneAndNotTheGapBeforeIt() {
    site.observe(8, 0, 3);
    site.observe(9, 5, 100);
    CameraServer camera = site.camera(1, false, 8);
    gateway.moveOn(camera, 9, 2 * MEMORY_MILLIS);
    site.trigger(camera, 3, 6);
    site.judge(0, 3, 4, 3);
    site.judge(9, 5, 6, 5);
    gateway.run(2 * MEMORY_MILLIS);

    assertThat(camera.counters(KEPT)).containsExactly(5L);
  }

  @Test
  void theLastStatusOfAGatewayThatIsStoppedSaysSo() {
    site.camera(1, false, 0);
    assertThat(gateway.status(1).getGatewayStopped()).isFalse();

    assertThat(gateway.stop()).hasSize(3).allMatch(s -> s.getGatewayStopped() && !s.getConnected());
  }

  @Test
  void aCameraOfAQueuedObservationIsServedUpToTheObservationsEnd() {
    site.observe(8, 0, 5);
    site.observe(9, 5, 9);
    CameraServer camera = site.camera(1, false, 9);
    site.trigger(camera, 3, 12);
    site.judge(8, 3, 4, 3);
    gateway.kill();
    gateway.run(2000);
    gateway.start();
    site.judge(9, 5, 8, 6);
    // The stop came too late for the app.
    site.judge(9, 9, 10, 9);
    site.judge(0, 11, 12, 11);

    assertThat(camera.client.accept).isEqualTo(new CameraClient.Accept(5, 90, 9));
    assertThat(camera.counters(KEPT)).containsExactly(3L, 6L, 9L);
    assertThat(camera.counters(HELD)).containsExactly(11L, 12L);
    assertThat(gateway.status(1).getMessage()).asString().startsWith("is past the end");
  }

  @ParameterizedTest(name = "killed after {0} ms")
  @ValueSource(ints = {0, 1000})
  void aRestartedGatewayKnowsThatACameraMayHaveConnectedEarly(int millis) {
    site.observe(9, 5, 100);
    CameraServer camera = site.camera(1, false, 9);
    gateway.run(millis);
    gateway.kill();
    site.trigger(camera, 1, 6);
    site.judge(0, 1, 4, 2);
    site.judge(9, 5, 6, 5);
    gateway.start();
    gateway.run(200);

    assertThat(camera.counters(KEPT)).containsExactly(2L, 5L);
    assertThat(camera.counters(HELD)).isEmpty();
  }

  @Test
  void aCameraThatMovesOnToTheNextObservationIsAskedForWhatItStillHolds() {
    site.observe(8, 0, 5);
    site.observe(9, 5, 100);
    CameraServer camera = site.camera(1, false, 8);
    site.trigger(camera, 1, 6);
    site.judge(8, 1, 2, 1);
    camera.client.obsId = 9;
    gateway.disconnect(camera, 100);
    site.judge(8, 3, 4, 3);
    site.judge(9, 5, 6, 5);

    assertThat(camera.counters(KEPT)).containsExactly(1L, 3L, 5L);
  }

  @Test
  void aCameraThatMovesOnIsAskedForWhatItTookBetweenTwoObservations() {
    site.observe(8, 0, 3);
    site.observe(9, 7, 100);
    CameraServer camera = site.camera(1, false, 8);
    site.trigger(camera, 1, 2);
    site.judge(8, 1, 2, 1);
    site.trigger(camera, 3, 6);
    site.judge(0, 3, 6, 4);
    gateway.run(5000);
    gateway.moveOn(camera, 9, 100);
    site.trigger(camera, 7, 8);
    site.judge(9, 7, 8, 7);

    assertThat(camera.events)
        .map(e -> e.eventId)
        .containsExactly(1001L, 0L, 0L, 1004L, 0L, 0L, 1007L, 0L);
    assertThat(camera.counters(DROPPED)).containsExactly(2L, 3L, 5L, 6L, 8L);
  }

  @ParameterizedTest(name = "the camera closed it: {0}")
  @ValueSource(booleans = {false, true})
  void requestsThatWereLostWithAConnectionAreRepeatedUnderTheNextObservation(boolean closes) {
    site.observe(8, 0, 3);
    site.observe(9, 3, 100);
    CameraServer camera = site.camera(1, false, 8);
    gateway.link(camera).stalled = true;
    site.trigger(camera, 1, 2);
    site.judge(8, 1, 2, 1);
    gateway.run(5000);
    site.trigger(camera, 3, 4);
    if (closes) {
      gateway.moveOn(camera, 9, 100);
    } else {
      camera.client.obsId = 9;
      gateway.disconnect(camera, 100);
    }
    site.judge(9, 3, 4, 3);

    assertThat(camera.counters(KEPT)).containsExactly(1L, 3L);
  }

  @ParameterizedTest(name = "sends its triggers: {0}")
  @ValueSource(booleans = {false, true})
  void aCameraThatConnectsLateIsAskedForWhatItTookBeforeItsObservation(boolean sends) {
    site.observe(9, 5, 100);
    CameraServer camera = new CameraServer(1, sends);
    camera.client.obsId = 9;
    site.trigger(camera, 1, 4);
    site.judge(0, 1, 4, 2);
    gateway.connect(camera);
    gateway.run(100);
    site.trigger(camera, 5, 6);
    site.judge(9, 5, 6, 5);

    assertThat(camera.counters(KEPT)).containsExactly(2L, 5L);
    assertThat(camera.counters(DROPPED)).containsExactly(1L, 3L, 4L, 6L);
  }

  @Test
  void aNewCameraIsNotAskedForWhatIsOlderThanItsMemory() {
    site.observe(8, 0, 5);
    site.observe(9, 5, 100);
    site.publish(1, 1, 4);
    site.judge(8, 1, 4, 1);
    gateway.run(ScriptedSite.MEMORY_MILLIS);
    site.publish(1, 5, 6);
    site.judge(9, 5, 6, 5, 6);

    assertThat(site.camera(1, false, 9).requests)
        .map(Request::eventId)
        .containsExactly(1005L, 1006L);
  }
}
