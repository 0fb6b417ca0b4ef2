package io.ticks.engine.proof;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Follows the telescopes in doubt, searches for what is wrong with them, and reports it. */
public final class Diagnosis {
  /** Enough stamps for a first search have come by then. */
  private static final long FIRST_SEARCH_MILLIS = 600;

  private static final long SEARCH_MILLIS = 1000;
  private static final int GROUPS_PER_SEARCH = 4;
  private static final long REMIND_MILLIS = 60_000;

  private final List<Telescope> telescopes;
  private final long windowNanos;
  private final long geometryNanos;
  private final IncidentReports reports;
  private final RecentStamps stamps;
  private final PointingFit pointingFit;
  private final Map<Integer, Suspect> suspects = new TreeMap<>();
  private @Nullable Direction fitted;
  private long nextSearchMillis;
  private long sampledMillis;

  public Diagnosis(
      List<Telescope> telescopes, long windowNanos, long geometryNanos, IncidentReports reports) {

    this.telescopes = telescopes;
    this.windowNanos = windowNanos;
    this.geometryNanos = geometryNanos;
    this.reports = reports;
    stamps = new RecentStamps(telescopes, windowNanos);
    pointingFit = new PointingFit(telescopes, windowNanos, geometryNanos);
  }

  /** Notes a doubt about telescopes that agree among themselves. */
  public void suspect(BitSet group, Doubt doubt, long nowMillis) {
    group.stream()
        .forEach(
            place ->
                suspects
                    .computeIfAbsent(place, key -> new Suspect(nowMillis))
                    .renew(doubt, group.nextSetBit(0), nowMillis));
  }

  /** Notes that a slice of these telescopes has been proven. */
  public void proven(BitSet places) {
    suspects.forEach((place, suspect) -> suspect.provenSince |= places.get(place));
  }

  public void sample(StampSample sample, long nowMillis) {
    if (suspects.values().stream().anyMatch(suspect -> suspect.confirmed)) {
      stamps.add(sample);
      sampledMillis = nowMillis;
    }
  }

  /** Whether the pointing is blamed, and this sample is the first that another one corrected. */
  public boolean isRepointedBy(StampSample sample) {
    return fitted != null
        && stamps.newestFirst().stream()
            .limit(1)
            .anyMatch(newest -> differ(newest.pointing(), sample.pointing()));
  }

  /** Forgets what was found under a pointing that has been replaced. */
  public void forgetPointing() {
    suspects.values().removeIf(this::isPointing);
    stamps.samples.clear();
    fitted = null;
  }

  /** Whether two pointings differ by enough to matter, as the steps of a track do not. */
  private boolean differ(@Nullable Direction one, @Nullable Direction other) {
    LongSummaryStatistics shifts =
        telescopes.stream().mapToLong(t -> lead(one, t) - lead(other, t)).summaryStatistics();
    return 2 * (shifts.getMax() - shifts.getMin()) > windowNanos;
  }

  private static long lead(@Nullable Direction pointing, Telescope telescope) {
    return pointing == null ? 0 : pointing.leadNanos(telescope);
  }

  /** Whether the triggers of a board whose clock is off may still be matched with the others'. */
  public boolean mayMatch(int place) {
    Suspect suspect = suspects.get(place);
    return suspect == null || suspect.searchedMillis == 0 || suspect.hasOffset();
  }

  public void advanceTo(long nowMillis) {
    suspects
        .values()
        .removeIf(
            s ->
                nowMillis - s.lastMillis >= ProofHistory.REACH_MILLIS
                    && (!s.confirmed || s.searchedMillis != 0));
    if (nowMillis - sampledMillis >= ProofHistory.REACH_MILLIS) {
      stamps.samples.clear();
    }
    if (suspects.values().stream().noneMatch(suspect -> suspect.confirmed)) {
      stamps.samples.clear();
      fitted = null;
    } else if (nowMillis >= nextSearchMillis
        && suspects.values().stream()
            .anyMatch(s -> s.confirmed && nowMillis - s.sinceMillis >= FIRST_SEARCH_MILLIS)) {
      examine(nowMillis);
    }
  }

  /** Searches and reports now, as when no more triggers will come. */
  public void examine(long nowMillis) {
    nextSearchMillis = nowMillis + SEARCH_MILLIS;
    List<BitSet> groups = confirmedGroups();
    BitSet reference = new BitSet();
    reference.set(0, telescopes.size());
    groups.forEach(reference::andNot);
    if (!groups.isEmpty() && !stamps.holdsAnyOf(reference)) {
      reference = groups.get(0);
    }
    Direction earlier = fitted;
    List<Suspect> apart =
        suspects.values().stream()
            .filter(s -> s.confirmed && s.doubt != Doubt.ALONE && s.doubt != Doubt.CLOCK)
            .toList();
    // Once the triggers have stopped, nothing speaks against a pointing that fitted them.
    if (apart.isEmpty()) {
      fitted = null;
    } else if (!stamps.samples.isEmpty()) {
      fitted = pointingFit.fit(stamps.newestFirst(), apart.size() > 1 ? 3 : 4);
    }
    groups.sort(Comparator.comparingLong(group -> first(group).searchedMillis));
    for (int i = 0; i < groups.size(); i++) {
      BitSet group = groups.get(i);
      boolean pointless =
          group.equals(reference) || first(group).doubt == Doubt.ALONE || isPointing(first(group));
      if (pointless || i < GROUPS_PER_SEARCH) {
        OptionalLong offset =
            pointless ? OptionalLong.empty() : search(group, reference, groups.size());
        group.stream()
            .forEach(place -> suspectAt(place).searched(offset, windowNanos / 2, nowMillis));
      }
    }
    boolean news = (earlier == null) != (fitted == null) || differ(earlier, fitted);
    apart.forEach(suspect -> suspect.hasNews |= news);
    report(nowMillis);
  }

  /** While an array slews unannounced, many small offsets come and go, and no delay would help. */
  private OptionalLong search(BitSet group, BitSet reference, int groups) {
    OptionalLong offset = stamps.offsetOf(group, reference);
    boolean mayBeSlew =
        groups > 1 && offset.isPresent() && Math.abs(offset.getAsLong()) <= 4 * geometryNanos;
    return mayBeSlew && !first(group).isSteady(offset.getAsLong(), windowNanos / 10 + 2)
        ? OptionalLong.empty()
        : offset;
  }

  private void report(long nowMillis) {
    boolean pointingTold = false;
    for (Map.Entry<Integer, Suspect> entry : suspects.entrySet()) {
      Suspect suspect = entry.getValue();
      Finding finding = finding(entry.getKey());
      if (finding != null
          && (suspect.hasNews || nowMillis - suspect.reportedMillis >= REMIND_MILLIS)) {
        if (!isPointing(suspect)) {
          reports.add("unproven", telescopes.get(entry.getKey()).id(), 0, finding.message());
        } else if (!pointingTold) {
          reports.add("unproven", 0, 0, "The " + finding.message());
          pointingTold = true;
        }
        suspect.reportedMillis = nowMillis;
        suspect.hasNews = false;
      }
    }
  }

  /** What is wrong with a telescope, or null if nothing is known to be. */
  public @Nullable Finding finding(int place) {
    Suspect suspect = suspects.get(place);
    if (suspect == null || suspect.searchedMillis == 0) {
      return null;
    }
    Telescope telescope = telescopes.get(place);
    if (fitted != null && isPointing(suspect)) {
      return Finding.ofPointing(telescope.subarray(), fitted);
    }
    BitSet others = groupOf(suspect);
    others.clear(place);
    String group =
        others.isEmpty() ? "" : " (it agrees with " + Finding.name(telescopes, others) + ")";
    if (suspect.hasOffset() && 4 * Math.abs(suspect.offsetNanos) > windowNanos) {
      return Finding.ofOffset(telescope, group, suspect.offsetNanos);
    }
    // A clock that is plainly off has an incident of its own.
    return suspect.doubt == Doubt.CLOCK ? null : Finding.of(suspect.doubt, telescope, group);
  }

  private boolean isPointing(Suspect suspect) {
    return fitted != null && suspect.doubt != Doubt.ALONE && suspect.doubt != Doubt.CLOCK;
  }

  private List<BitSet> confirmedGroups() {
    Map<Integer, BitSet> groups = new TreeMap<>();
    suspects.forEach(
        (place, suspect) -> {
          if (suspect.confirmed) {
            groups.computeIfAbsent(suspect.group, group -> new BitSet()).set(place);
          }
        });
    return new ArrayList<>(groups.values());
  }

  private BitSet groupOf(Suspect member) {
    BitSet group = new BitSet();
    suspects.forEach(
        (place, suspect) -> group.set(place, suspect.confirmed && suspect.group == member.group));
    return group;
  }

  private Suspect first(BitSet group) {
    return suspectAt(group.nextSetBit(0));
  }

  private Suspect suspectAt(int place) {
    return Objects.requireNonNull(suspects.get(place));
  }

  public void checkpoint(VarintWriter snapshot) {
    Fields.putList(snapshot, stamps.samples, StampSample::write);
    Fields.putDirection(snapshot.put(nextSearchMillis).put(sampledMillis), fitted);
    snapshot.put(suspects.size());
    suspects.forEach((place, suspect) -> suspect.write(snapshot.put(place)));
  }

  /** Forgets what it reads unless it is {@code valid}. */
  public void restore(VarintReader snapshot, boolean valid) {
    stamps.samples.addAll(Fields.list(snapshot, StampSample::read));
    nextSearchMillis = snapshot.next();
    sampledMillis = snapshot.next();
    fitted = Fields.direction(snapshot);
    for (int count = snapshot.nextInt(); count > 0; count--) {
      suspects.put(snapshot.nextInt(), Suspect.read(snapshot));
    }
    if (!valid) {
      suspects.clear();
      stamps.samples.clear();
    }
  }
}
