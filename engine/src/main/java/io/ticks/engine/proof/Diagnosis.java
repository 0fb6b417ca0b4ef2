package io.ticks.engine.proof;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.period.Period;
import io.ticks.engine.proof.OpenFaults.Fault;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Searches for what is wrong with the telescopes in doubt, and reports it. */
public final class Diagnosis {
  /** Enough stamps for a first search have come by then. */
  private static final long FIRST_SEARCH_MILLIS = 600;

  private static final long SEARCH_MILLIS = 1000;
  private static final int GROUPS_PER_SEARCH = 4;

  /** Curved fronts alone can make a telescope seem later by less than this. */
  private static final long LEAST_OFFSET_NANOS = 40;

  public final Suspects suspects = new Suspects();

  private final List<Telescope> telescopes;
  private final long windowNanos;
  private final long geometryNanos;
  private final RecentStamps stamps;
  private final PointingFit pointingFit;
  private final Findings findings;
  private final OpenFaults open;
  private @Nullable Direction fitted;
  private long nextSearchMillis;
  private long sampledMillis;

  public Diagnosis(Period period, IncidentReports reports) {
    telescopes = period.telescopes();
    windowNanos = period.setup().rule().windowNanos();
    geometryNanos = period.slicing().geometryNanos();
    stamps = new RecentStamps(telescopes, windowNanos);
    pointingFit = new PointingFit(telescopes, windowNanos, geometryNanos);
    findings = new Findings(telescopes);
    open =
        new OpenFaults(
            telescopes,
            period.key().obsId(),
            reports,
            (one, other) ->
                2 * Math.abs(one.offsetNanos() - other.offsetNanos()) > windowNanos
                    || differ(one.fitted(), other.fitted()));
  }

  /** Takes a slice's stamps, if there is anything to search for. */
  public void sample(Supplier<StampSample> sample, long nowMillis) {
    if (!suspects.where(Suspect::isConfirmed).isEmpty()) {
      stamps.add(sample.get());
      sampledMillis = nowMillis;
    }
  }

  /** Whether the pointing is blamed, and this is another. */
  public boolean isRepointedBy(@Nullable Direction pointing) {
    return fitted != null
        && !stamps.samples.isEmpty()
        && differ(stamps.samples.getLast().pointing(), pointing);
  }

  /** Forgets what was found under a pointing that this one replaces. */
  public void repoint(@Nullable Direction pointing, long nowMillis) {
    if (isRepointedBy(pointing)) {
      suspects.forget(Suspect::misfits);
      stamps.samples.clear();
      examine(nowMillis);
    }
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

  public void advanceTo(long nowMillis) {
    suspects.expire(nowMillis);
    boolean none = suspects.where(Suspect::isConfirmed).isEmpty();
    if (none || nowMillis - sampledMillis >= TimingProof.REACH_MILLIS) {
      stamps.samples.clear();
    }
    if (none) {
      fitted = null;
      open.update(List.of(), nowMillis);
    } else if (nowMillis >= nextSearchMillis
        && !suspects
            .where(s -> s.isConfirmed() && nowMillis - s.confirmedMillis >= FIRST_SEARCH_MILLIS)
            .isEmpty()) {
      examine(nowMillis);
    }
  }

  /** Searches and reports now, as when no more triggers will come. */
  public void examine(long nowMillis) {
    nextSearchMillis = nowMillis + SEARCH_MILLIS;
    suspects.forgetBystanders();
    List<BitSet> groups = suspects.confirmedGroups();
    BitSet reference = (BitSet) suspects.members.clone();
    groups.forEach(reference::andNot);
    if (reference.isEmpty() && groups.size() > 1) {
      reference = groups.get(0);
    }
    int misfits = suspects.where(Suspect::misfits).cardinality();
    // Once the triggers have stopped, nothing speaks against a pointing that fitted them.
    if (misfits == 0) {
      fitted = null;
    } else if (!stamps.samples.isEmpty()) {
      fitted = pointingFit.fit(stamps.newestFirst(), misfits > 1 ? 3 : 4);
    }
    groups.sort(Comparator.comparingLong(group -> suspects.first(group).searchedMillis));
    for (int i = 0; i < groups.size(); i++) {
      BitSet group = groups.get(i);
      Suspect first = suspects.first(group);
      boolean pointless =
          group.equals(reference)
              || first.doubt == Doubt.ALONE
              || (fitted != null && first.misfits());
      if (pointless || i < GROUPS_PER_SEARCH) {
        OptionalLong offset =
            pointless ? OptionalLong.empty() : search(group, reference, groups.size());
        group.stream().forEach(place -> suspects.at(place).searched(offset, nowMillis));
      }
    }
    open.update(faults(groups, reference), nowMillis);
  }

  /** While an array slews unannounced, many small offsets come and go, and no delay would help. */
  private OptionalLong search(BitSet group, BitSet reference, int groups) {
    OptionalLong offset = stamps.offsetOf(group, reference);
    boolean mayBeSlew =
        groups > 1 && offset.isPresent() && Math.abs(offset.getAsLong()) <= 4 * geometryNanos;
    return mayBeSlew && !suspects.first(group).isSteady(offset.getAsLong(), windowNanos / 10 + 2)
        ? OptionalLong.empty()
        : offset;
  }

  /** One fault for each group whose offset is known, and one for all that are left. */
  private List<Fault> faults(List<BitSet> groups, BitSet reference) {
    List<Fault> faults = new ArrayList<>();
    List<BitSet> unexplained = new ArrayList<>();
    for (BitSet group : groups) {
      Suspect first = suspects.first(group);
      boolean offset =
          Math.abs(first.offsetNanos()) > Math.min(LEAST_OFFSET_NANOS, windowNanos / 4);
      if (fitted != null && first.misfits()) {
        continue;
      }
      if (first.doubt == Doubt.ALONE) {
        faults.add(fault(findings.ofDoubt(group, Doubt.ALONE), group));
      } else if (offset && !group.equals(reference)) {
        faults.add(fault(against(group, reference, first.offsetNanos()), group));
      } else if (first.misfits() && !group.equals(reference)) {
        // A clock that is plainly off has an incident of its own.
        unexplained.add(group);
      }
    }
    BitSet all = new BitSet();
    unexplained.forEach(all::or);
    if (fitted != null) {
      BitSet misfits = suspects.where(Suspect::misfits);
      faults.add(fault(findings.ofPointing(misfits, fitted), misfits));
    } else if (unexplained.size() == 1) {
      faults.add(fault(against(all, reference, 0), all));
    } else if (unexplained.size() > 1) {
      BitSet named = (BitSet) all.clone();
      if (reference.cardinality() <= all.cardinality()) {
        named.or(reference);
      }
      faults.add(fault(findings.ofMany(named), all));
    }
    return faults;
  }

  /** The smaller side is blamed. Of equal ones, that whose clock was seen to jump; else neither. */
  private Finding against(BitSet group, BitSet reference, long offsetNanos) {
    if (reference.isEmpty() || reference.cardinality() > group.cardinality()) {
      return of(group, suspects.first(group).doubt, offsetNanos);
    }
    boolean jumped = group.intersects(suspects.jumped);
    if (jumped == reference.intersects(suspects.jumped)) {
      return findings.ofEither(group, reference, offsetNanos);
    }
    return of(
        jumped ? group : reference,
        suspects.first(group).doubt,
        jumped ? offsetNanos : -offsetNanos);
  }

  private Finding of(BitSet group, Doubt doubt, long offsetNanos) {
    return offsetNanos == 0
        ? findings.ofDoubt(group, doubt)
        : findings.ofOffset(group, offsetNanos);
  }

  private Fault fault(Finding finding, BitSet blamed) {
    List<Suspect> each = blamed.stream().mapToObj(suspects::at).toList();
    return new Fault(
        finding,
        each.stream().mapToLong(suspect -> suspect.firstMillis).min().orElseThrow(),
        each.stream().mapToLong(suspect -> suspect.lastMillis).max().orElseThrow());
  }

  /** Ends all faults, because the period has ended. */
  public void close(long nowMillis) {
    suspects.forget(suspect -> true);
    open.update(List.of(), nowMillis);
  }

  /** Fills in what is known to be wrong with a telescope's timing. */
  public void addTo(TelescopeSummary summary, int place) {
    open.addTo(summary, place);
  }

  public void checkpoint(VarintWriter snapshot) {
    Fields.putList(snapshot, stamps.samples, StampSample::write);
    Fields.putDirection(snapshot.put(nextSearchMillis).put(sampledMillis), fitted);
    suspects.write(snapshot);
    open.write(snapshot);
  }

  /** Unless it is {@code valid}, it forgets its doubts, so that the open faults end. */
  public void restore(VarintReader snapshot, boolean valid) {
    stamps.samples.addAll(Fields.list(snapshot, StampSample::read));
    nextSearchMillis = snapshot.next();
    sampledMillis = snapshot.next();
    fitted = Fields.direction(snapshot);
    suspects.read(snapshot);
    open.read(snapshot);
    if (!valid) {
      suspects.forget(suspect -> true);
      stamps.samples.clear();
    }
  }
}
