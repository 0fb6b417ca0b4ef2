package io.ticks.night;

import static io.ticks.night.ObservedNight.at;

import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Trigger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Observations trade telescopes while one of two connectors or receivers pauses, and the app
 * restarts with other array files.
 */
class SplitConnectorsTest {
  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("ticks.seeds", 300) / 50);
  }

  /** It may lack one telescope, and has the others in any of three subarrays. */
  private static TelescopeArray anyFile(SplittableRandom random) {
    int lacking = random.nextInt(1, 12);
    return new TelescopeArray(
        IntStream.rangeClosed(1, 6)
            .filter(id -> id != lacking)
            .mapToObj(id -> Telescopes.at(id, "", 0, 0, 0, random.nextInt(1, 4)))
            .toList());
  }

  private static SpecificRecord sentBy(int connector, String receiver, String ids, Object value) {
    if (value instanceof Trigger trigger) {
      return Trigger.newBuilder(trigger)
          .setSession(trigger.getSession() + connector)
          .setReceiver(receiver)
          .build();
    }
    Progress progress = (Progress) value;
    return Progress.newBuilder(progress)
        .setSession(progress.getSession() + connector)
        .setReceiver(receiver)
        .setTelescopes(ids)
        .build();
  }

  /** Two connectors share the boards, or both hear all. One pauses for less than the app waits. */
  private static List<InputRecord> split(List<InputRecord> records, SplittableRandom random) {
    boolean receivers = random.nextBoolean();
    int lastOfFirst = random.nextInt(1, 6);
    long pausedMillis = ConnectorModel.hostMillis(at(random.nextInt(200, 4000)));
    long resumedMillis = pausedMillis + random.nextInt(50, 4000);
    int paused = random.nextInt(2);
    List<InputRecord> log =
        new ArrayList<>(records.stream().filter(r -> r.telescopeId() == 0).toList());
    for (int connector = 0; connector < 2; connector++) {
      int low = receivers || connector == 0 ? 1 : lastOfFirst + 1;
      int high = receivers || connector == 1 ? 6 : lastOfFirst;
      for (InputRecord record : records) {
        if (record.telescopeId() >= low && record.telescopeId() <= high) {
          long millis = record.publishedMillis() + connector;
          log.add(
              new InputRecord(
                  record.telescopeId(),
                  connector == paused && millis >= pausedMillis
                      ? Math.max(millis, resumedMillis)
                      : millis,
                  sentBy(
                      connector,
                      receivers ? "r" + connector : "",
                      low + "-" + high,
                      record.value()),
                  record.resumed()));
        }
      }
    }
    log.sort(Comparator.comparingLong(InputRecord::publishedMillis));
    return log;
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void eachObservationIsWholeAndALaterRunAgrees(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ObservedNight site = new ObservedNight(seed, 200, 300);
    site.start(site.settings(1, 1, at(-500), 1, 2, 3), at(3000));
    site.start(site.settings(2, 2, at(-500), 4, 5, 6), at(3000));
    site.night.run(1000);
    site.stop(2, at(3000));
    site.start(site.settings(3, 1, at(3000), 1, 2, 4), Long.MAX_VALUE);
    site.start(site.settings(4, 2, at(3000), 3, 5, 6), Long.MAX_VALUE);
    List<InputRecord> log = split(site.night.run(4000).end().connector.records, random);

    AppModel app = new AppModel(anyFile(random), Rule.DEFAULT);
    for (int from = 0; from < log.size(); ) {
      int to = Math.min(log.size(), from + random.nextInt(1, log.size() / 2));
      app.play(log.subList(from, to));
      app.restartWith(anyFile(random), Rule.DEFAULT);
      from = to;
    }

    site.isRight(app.outcome);
    Outcome later = new AppModel(anyFile(random), Rule.DEFAULT).playLater(log, seed);
    Invariants.same("coincidences", later.sortedCoincidences(), app.outcome.sortedCoincidences());
  }
}
