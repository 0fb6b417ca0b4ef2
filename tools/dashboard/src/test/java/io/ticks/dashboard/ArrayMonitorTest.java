package io.ticks.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.TelescopeArray;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Status;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ArrayMonitorTest {
  /** The dashboard's host has a clock of its own. */
  private static final long SKEW_MILLIS = 3_600_000;

  private final ArrayMonitor watch = new ArrayMonitor(new TelescopeArray(List.of()));
  private long millis = 1_750_000_000_300L;
  private Consumer<Status> thirdStatus = status -> {};
  private Consumer<TelescopeSummary> thirdShare = share -> {};
  private int slicePartitions = 1;
  private List<String> receivers = List.of("");

  record Fault(String health, Consumer<Status> status, Consumer<TelescopeSummary> share) {
    Fault(String health, Consumer<Status> status) {
      this(health, status, share -> {});
    }
  }

  static Stream<Fault> faults() {
    return Stream.of(
        new Fault("Telescope 3 is silent.", status -> status.setState("silent")),
        new Fault("Telescope 3 is in standby.", status -> status.setState("standby")),
        new Fault("Telescope 3 has no valid time.", status -> status.setTimeValid(false)),
        new Fault("Telescope 3 has a wrong clock.", status -> status.setClockOffsetMs(32_000)),
        new Fault("Telescope 3 is losing triggers.", s -> s.setLost(s.getHostTimeMs() % 100_000)),
        new Fault("Telescope 3 sends no triggers.", status -> status.setTriggerRateHz(0)),
        new Fault("The connector's buffer is 80% full.", status -> status.setBufferFillPercent(80)),
        new Fault("Telescope 3 has left its subarray.", s -> {}, s -> s.setLeftSubarray(true)),
        // 2 x 100 ns x 30 kHz of the others is 0.6% of its 10,000 triggers.
        new Fault(
            "Telescope 3 triggers but does not coincide.", s -> {}, s -> s.setCoincident(60)));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void theHealthLineNamesAFaultWhileItLasts(Fault fault) {
    assertThat(run(3).health().text()).startsWith("All is well");
    thirdStatus = fault.status();
    thirdShare = fault.share();
    assertThat(run(11).health().text()).isEqualTo(fault.health());
    thirdStatus = status -> {};
    thirdShare = share -> {};
    assertThat(run(11).health().level()).isEqualTo(Level.OK);
  }

  @Test
  void anUnprovenBoardIsNamedWithItsOffsetAndRepairWhileItLasts() {
    slicePartitions = 3;
    thirdShare =
        share -> {
          share.setCoincident(60);
          share.setUnproven("its stamps are late.");
          share.setFoundOffsetNs(118_800);
          share.setRepairDelayNs(118_850L);
        };
    Snapshot snapshot = run(2);
    assertThat(snapshot.health().text())
        .isEqualTo(
            "Telescope 3 has unproven timing, so cameras keep all."
                + " Telescope 3 stamps 118800 ns late; delay_ns 118850 would repair it.");
    assertThat(snapshot.boards().get(2).advice()).isEqualTo("Its stamps are late.");
    assertThat(snapshot.boards())
        .extracting(Snapshot.Board::unproven)
        .containsExactly(
            null,
            null,
            new TimingFinding("Its stamps are late.", 118_800L, 118_850L, null, null),
            null);
    thirdShare = share -> {};
    assertThat(run(1).health().level()).isEqualTo(Level.OK);
  }

  @Test
  void aBoardThatHasLeftStillShowsItsOffset() {
    thirdShare =
        share -> {
          share.setLeftSubarray(true);
          share.setUnproven("its stamps are early.");
          share.setFoundOffsetSeconds(-37);
          share.setFoundOffsetNs(5);
        };
    assertThat(run(2).health().text())
        .isEqualTo("Telescope 3 has left its subarray. Telescope 3 stamps 36999999995 ns early.");
  }

  @Test
  void anOffsetStandsStillUntilItHasReallyMoved() {
    List<Long> shown = new ArrayList<>();
    for (int nanos : new int[] {118_800, 118_801, 118_797, 118_900}) {
      thirdShare =
          share -> {
            share.setUnproven("its stamps are " + nanos + " ns late.");
            share.setFoundOffsetNs(nanos);
          };
      shown.add(run(1).boards().get(2).unproven().foundOffsetNs());
    }
    assertThat(shown).containsExactly(118_800L, 118_800L, 118_800L, 118_900L);
  }

  @Test
  void aBoardWasLastHeardBeforeTheRestartThatKnowsNothingOfIt() {
    assertThat(run(1).boards().get(2).heardAgoMs()).isNull();
    thirdStatus = status -> status.setHeardMs(millis);
    run(1);
    thirdStatus = status -> status.setHeardMs(0);
    assertThat(run(9).boards().get(2).heardAgoMs()).isEqualTo(9000);
  }

  @Test
  void aPointingThatFitsIsNamed() {
    thirdShare =
        share -> {
          share.setUnproven("showers do not fit.");
          share.setFittedAltitudeMicrodegrees(45_020_000);
          share.setFittedAzimuthMicrodegrees(89_970_000);
        };
    assertThat(run(2).health().text())
        .endsWith("The showers of subarray 1 fit the pointing 45.0,90.0.");
  }

  @Test
  void aSmallShareOfTrueCoincidencesIsNoFault() {
    thirdShare = share -> share.setCoincident(200);
    assertThat(run(11).health().level()).isEqualTo(Level.OK);
  }

  @Test
  void theSharesOfSlicePartitionsAddUp() {
    slicePartitions = 2;
    Snapshot snapshot = run(400);
    assertThat(snapshot.rates().triggersHz()).hasSize(300).containsOnly(40_000.0);
    assertThat(snapshot.rates().coincidencesHz()).containsOnly(2000.0);
    assertThat(snapshot.totals().triggerRateHz()).isEqualTo(40_000.0);
    assertThat(snapshot.totals().accidentalRateHz()).isEqualTo(5.0);
    assertThat(snapshot.subarrays())
        .extracting(Snapshot.Subarray::coincidenceRateHz)
        .containsExactly(2000.0);
    assertThat(snapshot.multiplicities()).containsExactly(0, 0, 20_000);
    assertThat(snapshot.boards().get(0).coincidentFraction()).isEqualTo(0.8);
    assertThat(snapshot.boards().get(0).busyFraction()).isEqualTo(0.05);
  }

  @Test
  void whenStatusStopsNoOldNumberIsShown() {
    run(5);
    Snapshot later = watch.snapshot(millis + SKEW_MILLIS + 7000);
    assertThat(later.health().live()).isFalse();
    assertThat(later.health().text()).startsWith("No status has arrived for 7 s");
    assertThat(later.totals().coincidenceRateHz()).isNull();
    assertThat(later.boards())
        .hasSize(4)
        .extracting(Snapshot.Board::triggerRateHz)
        .containsOnlyNulls();
  }

  @Test
  void whenSummariesStopTheAppIsBlamedAndNoTelescope() {
    run(5);
    slicePartitions = 0;
    Snapshot later = run(12);
    assertThat(later.health().text())
        .isEqualTo("The coincidence app has stopped or is 12 s or more behind.");
    assertThat(later.boards()).extracting(Snapshot.Board::coincidentFraction).containsOnlyNulls();
  }

  @Test
  void aRepeatedIncidentDoesNotCrowdOutTheOthers() {
    watch.accept(
        new Incident(
            "silent", 1, 0L, "gone", false, 1L, millis, "", 0L, 0L, 0L, "", 0L, 0, 0, false));
    for (int i = 1; i <= 100; i++) {
      watch.accept(
          new Incident(
              "lost", 2, 5L, "lost 5", false, 1L, millis + i, "", 0L, 0L, 0L, "", 0L, 0, 0, false));
    }
    assertThat(watch.snapshot(0).incidents())
        .extracting(notice -> notice.kind() + " " + notice.triggers() + " " + notice.occurrences())
        .containsExactly("lost 500 100", "silent 0 1");
  }

  @Test
  void twoReceiversCountEachTriggerOnceAndOnlyWhatBothMissedAsLost() {
    receivers = List.of("a", "b");
    thirdStatus = status -> status.setLost(status.getHostTimeMs() % 100_000);
    Snapshot both = run(8);
    receivers = List.of("b");
    Snapshot one = run(12);
    watch.accept(
        new Incident("lost", 3, 50L, "", false, 1L, millis, "b", 0L, 0L, 0L, "", 0L, 0, 0, false));
    watch.accept(
        new Incident("lost", 3, 7L, "", false, 1L, millis, "", 0L, 0L, 0L, "", 0L, 0, 0, false));

    assertThat(both.health().text()).startsWith("All is well");
    assertThat(one.health().text()).isEqualTo("Receiver a has stopped.");
    assertThat(List.of(both, one))
        .allMatch(page -> Math.abs(page.totals().triggerRateHz() - 40_000) < 100);
    assertThat(run(1).totals().lost()).isEqualTo(7);
  }

  @Test
  void aStallIsShownWithItsCauseUntilTheAppGoesOn() {
    run(2);
    slicePartitions = 0;
    run(20);
    watch.accept(
        new Incident(
            "stalled",
            0,
            0L,
            "A transaction is open.",
            false,
            1L,
            millis,
            "",
            0L,
            0L,
            0L,
            "",
            0L,
            0,
            0,
            false));
    assertThat(run(1).health().text()).isEqualTo("A transaction is open.");
    slicePartitions = 1;
    assertThat(run(2).health().level()).isEqualTo(Level.OK);
  }

  private Snapshot run(int seconds) {
    for (int second = 0; second < seconds; second++) {
      millis += 1000;
      List<TelescopeSummary> shares = new ArrayList<>();
      for (int id = 1; id <= 4; id++) {
        Status status = status(id);
        TelescopeSummary share =
            new TelescopeSummary(
                id, 10_000L, 8000L, false, List.of(1L), "", 0L, 0, null, null, null, 0);
        if (id == 3) {
          thirdStatus.accept(status);
          thirdShare.accept(share);
        }
        for (String receiver : receivers) {
          Status copy = Status.newBuilder(status).setReceiver(receiver).build();
          copy.setSession(receiver.hashCode());
          copy.setHostTimeMs(millis + receiver.hashCode());
          watch.accept(copy, millis + SKEW_MILLIS);
        }
        shares.add(share);
      }
      for (int slice = 0; slice < slicePartitions; slice++) {
        watch.accept(
            new Summary(
                1,
                millis,
                1000L,
                slice,
                100,
                1000L,
                2_500_000L,
                List.of(0L, 0L, 1000L),
                slice == 0 ? shares : shares.stream().map(ArrayMonitorTest::countsOf).toList(),
                0L,
                0L,
                0L,
                0L,
                0L));
      }
    }
    return watch.snapshot(millis + SKEW_MILLIS);
  }

  private static TelescopeSummary countsOf(TelescopeSummary share) {
    return new TelescopeSummary(
        share.getTelescopeId(),
        share.getTriggers(),
        share.getCoincident(),
        share.getLeftSubarray(),
        share.getOffsets(),
        "",
        0L,
        0,
        null,
        null,
        null,
        0);
  }

  private Status status(int id) {
    Status status = new Status();
    status.setTelescopeId(id);
    status.setHostTimeMs(millis);
    status.setState("running");
    status.setAddress("");
    status.setReceiver("");
    status.setFormatVersion("");
    status.setTimeValid(true);
    status.setClockOffsetMs(37_000);
    status.setTriggerRateHz(10_000);
    status.setBusyRateHz(500);
    return status;
  }
}
