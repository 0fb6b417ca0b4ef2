package io.ticks.swat;

import static io.ticks.swat.CameraServer.Fate.DROPPED;
import static io.ticks.swat.CameraServer.Fate.HELD;
import static io.ticks.swat.CameraServer.Fate.KEPT;
import static io.ticks.swat.ScriptedSite.MEMORY_MILLIS;
import static io.ticks.swat.ScriptedSite.WAIT_MILLIS;
import static io.ticks.swat.ScriptedSite.range;
import static io.ticks.swat.ScriptedSite.stamp;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.EventIds;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Verdict;
import io.ticks.swat.CameraClient.Record;
import io.ticks.swat.CameraClient.Request;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a camera is asked for. */
class SwatRequestsTest {
  private final ScriptedSite site = new ScriptedSite();
  private final GatewayModel gateway = site.gateway;

  @Test
  void aListenerGetsTheBoardsRecordWithItsTypeAndOneNegativeForTheRest() {
    CameraServer camera = site.camera(1, false, 0);
    site.take(camera, 1, 5);
    site.publish(1, 1, 1);
    gateway.publish(BoardRecords.of(1, gateway.nowMillis, 2, 0b1000_0001_1010_0000, stamp(2)));
    site.publish(1, 3, 5);
    Verdict verdict = ScriptedSite.verdict(1, 1, 5);
    verdict.setKeep(
        List.of(new KeptTrigger(2L, "pedestal", 77L), new KeptTrigger(5L, "muon", 78L)));
    gateway.publish(verdict);
    gateway.run(200);

    assertThat(camera.requests)
        .containsExactly(
            new Request(77, new Record(2, 1_750_000_000, 8000, 0, true, 0b1_0010_0000), false),
            new Request(0, Record.of(4, stamp(4), 3, true), true),
            new Request(78, Record.of(5, stamp(5), 1, true), false));
  }

  @Test
  void aStretchInDoubtIsAskedForWithTheIdsOfItsObservation() {
    EventIds ids = EventIds.of(site.observe(9, 0, 100));
    CameraServer camera = site.camera(1, false, 9);
    site.trigger(camera, 1, 3);
    site.keepAll(1, 9, 1, 3, 2);
    gateway.run(200);

    assertThat(camera.requests)
        .map(Request::eventId)
        .containsExactly(ids.ofTrigger(1, stamp(1)), 1002L, ids.ofTrigger(1, stamp(3)));
  }

  @Test
  void anIdOfItsOwnIsShiftedAsItsVerdictSaysOrElseTheOneBefore() {
    CameraServer camera = site.camera(1, false, 0);
    site.trigger(camera, 1, 3);
    for (int counter : new int[] {1, 3}) {
      Verdict verdict = ScriptedSite.verdict(1, counter, counter);
      verdict.setKeepAll(true);
      verdict.setIdShiftNs(-2000L - counter);
      gateway.publish(verdict);
    }
    gateway.run(WAIT_MILLIS + 200);

    assertThat(camera.requests)
        .map(Request::eventId)
        .containsExactly(
            EventIds.OUTSIDE.ofTrigger(1, stamp(1) - 2001),
            EventIds.OUTSIDE.ofTrigger(1, stamp(2) - 2001),
            EventIds.OUTSIDE.ofTrigger(1, stamp(3) - 2003));
  }

  @Test
  void aLaterVerdictWaitsForAnEarlierOneAndOneThatNeverComesKeepsAll() {
    CameraServer camera = site.camera(1, false, 0);
    site.trigger(camera, 1, 9);
    site.judge(0, 7, 9, 8);
    site.judge(0, 4, 6, 5);
    gateway.run(WAIT_MILLIS - 1000);
    assertThat(camera.requests).isEmpty();
    assertThat(gateway.status(1).getLagMs()).isEqualTo(WAIT_MILLIS - 600);

    gateway.run(1000);
    assertThat(camera.counters(KEPT)).containsExactly(1L, 2L, 3L, 5L, 8L);
    assertThat(camera.counters(HELD)).isEmpty();
    assertThat(gateway.status(1).getUnjudgedRequests()).isEqualTo(3);
  }

  @Test
  void afterALossAListenerGetsNoNegativeUntilItHasGivenTheEventsUp() {
    CameraServer camera = site.camera(1, false, 0);
    site.take(camera, 1, 9);
    site.publish(1, 1, 2);
    site.publish(1, 5, 9);
    site.keepAll(1, 0, 1, 5);
    site.judge(0, 6, 9, 7);
    gateway.run(MEMORY_MILLIS - 1000);
    site.trigger(camera, 10, 11);
    site.judge(0, 10, 11);

    assertThat(camera.requests).map(r -> r.trigger().id()).containsExactly(1L, 2L, 3L, 4L, 5L, 7L);
    assertThat(camera.counters(DROPPED)).isEmpty();
    assertThat(gateway.log).anyMatch(line -> line.contains("no negative request for"));

    gateway.run(1000);
    site.trigger(camera, 12, 12);
    site.judge(0, 12, 12);
    assertThat(camera.counters(DROPPED)).contains(6L, 8L, 9L, 10L, 11L, 12L);
  }

  @Test
  void whatAListenerTookBeforeItsBoardWasFirstHeardIsNotDropped() {
    CameraServer camera = site.camera(1, false, 0);
    site.take(camera, 1, 3);
    gateway.publish(BoardRecords.silence(1, gateway.nowMillis));
    gateway.run(5000);
    site.trigger(camera, 4, 6);
    site.judge(0, 4, 6, 5);

    assertThat(camera.counters(KEPT)).containsExactly(5L);
    assertThat(camera.counters(DROPPED)).isEmpty();
  }

  @Test
  void aSenderGetsItsOwnRecordsBackAndThoseThatWereNeverSeenOrMustBeStored() {
    CameraServer camera = site.camera(1, true, 0);
    camera.ownCount = 500;
    site.take(camera, 1, 2);
    camera.trigger(2, stamp(2) + 300, true);
    camera.trigger(99, stamp(2) + 600, false);
    camera.trigger(3, stamp(3), false, 0);
    site.take(camera, 4, 4);
    site.publish(1, 1, 4);
    site.judge(0, 1, 4, 2);

    assertThat(camera.counters(KEPT)).containsExactly(2L, 99L, 3L);
    assertThat(camera.counters(DROPPED)).containsExactly(1L, 4L);
    assertThat(camera.requests)
        .map(Request::trigger)
        .isSubsetOf(camera.events.stream().map(event -> event.record).toList());
  }

  @Test
  void aRecordWithNoDataGetsNoRequestThoughItsBoardCountedIt() {
    CameraServer camera = site.camera(1, true, 0);
    site.take(camera, 1, 1);
    camera.trigger(2, stamp(2), true);
    site.take(camera, 3, 3);
    camera.trigger(4, stamp(4), true);
    site.publish(1, 1, 4);
    site.judge(0, 1, 4, 2, 3);

    assertThat(camera.requests).map(r -> r.trigger().id()).containsExactly(1L, 3L);
  }

  @Test
  void aSenderIsAnsweredWhileKafkaIsAwayAndNotAgainWhenItIsBack() {
    CameraServer camera = site.camera(1, true, 0);
    site.take(camera, 1, 3);
    gateway.run(WAIT_MILLIS + 200);
    assertThat(camera.counters(KEPT)).isEqualTo(range(1, 3));

    site.publish(1, 1, 3);
    site.trigger(camera, 4, 5);
    site.judge(0, 1, 5, 2, 4);
    assertThat(camera.requests).map(r -> r.trigger().id()).isEqualTo(range(1, 5));
    assertThat(camera.counters(DROPPED)).containsExactly(5L);
  }

  @Test
  void anUnsortedSendersRecordsArePutInOrder() {
    CameraServer camera = new CameraServer(1, true);
    camera.client.sorted = false;
    gateway.connect(camera);
    site.publish(1, 1, 3);
    site.judge(0, 1, 3, 1, 3);
    site.take(camera, 3, 3);
    gateway.run(100);
    camera.trigger(99, stamp(1) + 1, false);
    site.take(camera, 1, 1);
    gateway.run(500);

    assertThat(camera.requests).map(r -> r.trigger().id()).containsExactly(1L, 99L, 3L);
  }

  @Test
  void aBacklogIsPacedSoThatTheClientLosesNone() {
    CameraServer camera = site.camera(1, false, 0);
    site.trigger(camera, 1, 30_000);
    site.keepAll(1, 0, 1, 30_000, range(1, 30_000).stream().mapToLong(n -> n).toArray());
    gateway.link(camera).stalled = true;
    gateway.run(1000);
    gateway.link(camera).stalled = false;
    gateway.run(1500);

    assertThat(camera.counters(KEPT)).hasSize(30_000);
  }

  @Test
  void aBoardWhoseCounterAndClockBothGoBackIsStillServed() {
    CameraServer camera = site.camera(1, false, 0);
    site.trigger(camera, 0, 1);
    site.keepAll(1, 0, 0, 1);
    gateway.run(2000);
    for (long counter = 0; counter < 3; counter++) {
      camera.trigger(counter, stamp(counter - 500), false);
      gateway.publish(BoardRecords.of(1, gateway.nowMillis, counter, 0, stamp(counter - 500)));
    }
    site.keepAll(1, 0, -500, -498);
    gateway.run(200);

    assertThat(camera.counters(KEPT)).containsExactly(0L, 1L, 0L, 1L, 2L);
  }

  @Test
  void triggersThatNoLongerFitAreNotDroppedByALaterNegative() {
    ScriptedSite small = new ScriptedSite(64);
    CameraServer camera = small.camera(1, false, 0);
    small.gateway.disconnect(camera, 100);
    small.trigger(camera, 1, 100);
    small.judge(0, 1, 100, 1, 99);

    assertThat(camera.counters(KEPT)).containsExactly(99L);
    assertThat(camera.counters(DROPPED)).isEmpty();
  }
}
