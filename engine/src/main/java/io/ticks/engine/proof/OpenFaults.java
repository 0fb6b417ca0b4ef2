package io.ticks.engine.proof;

import io.ticks.array.Telescope;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.Incident;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** The faults of timing that have been reported and have not ended. It reports each change. */
final class OpenFaults {
  private static final String KIND = "unproven";
  private static final long REMIND_MILLIS = 60_000;

  /** A finding, with the first and the latest time at which its telescopes were in doubt. */
  record Fault(Finding finding, long sinceMillis, long untilMillis) {}

  private record Open(Fault fault, long reportedMillis) {}

  private final List<Telescope> telescopes;
  private final long obsId;
  private final IncidentReports reports;
  private final BiPredicate<Finding, Finding> differ;
  private List<Open> open = List.of();

  /** {@code differ} says whether two explanations are so far apart that the newer one is news. */
  OpenFaults(
      List<Telescope> telescopes,
      long obsId,
      IncidentReports reports,
      BiPredicate<Finding, Finding> differ) {
    this.telescopes = telescopes;
    this.obsId = obsId;
    this.reports = reports;
    this.differ = differ;
  }

  /** Takes all faults that there are now. Those that are not among them have ended. */
  void update(List<Fault> faults, long nowMillis) {
    List<Open> next = new ArrayList<>();
    for (Open old : open) {
      if (faults.stream().noneMatch(fault -> isSame(fault, old))) {
        end(old.fault(), nowMillis);
      }
    }
    for (Fault fault : faults) {
      next.add(
          follow(
              open.stream().filter(old -> isSame(fault, old)).findAny().orElse(null),
              fault,
              nowMillis));
    }
    open = next;
  }

  private static boolean isSame(Fault fault, Open old) {
    return fault.finding().telescopeId() == old.fault().finding().telescopeId();
  }

  private Open follow(@Nullable Open old, Fault fault, long nowMillis) {
    if (old == null) {
      return report(fault, nowMillis);
    }
    Finding known = old.fault().finding();
    // Once the fault has passed, a search finds nothing, and that must not erase what it was.
    Finding finding =
        known.isExplained() && !fault.finding().isExplained() ? known : fault.finding();
    Fault renewed = new Fault(finding, old.fault().sinceMillis(), fault.untilMillis());
    boolean news = known.isExplained() != finding.isExplained() || differ.test(known, finding);
    return news || nowMillis - old.reportedMillis() >= REMIND_MILLIS
        ? report(renewed, nowMillis)
        : new Open(renewed, old.reportedMillis());
  }

  private Open report(Fault fault, long nowMillis) {
    Finding finding = fault.finding();
    String ownSettings =
        obsId == 0
            ? ""
            : " Observation "
                + obsId
                + " has delays, a window and a target of its own; to change them, start another.";
    publish(
        finding,
        IncidentReports.lasting(
            KIND,
            finding.opening(finding.advice()) + ownSettings,
            obsId,
            fault.sinceMillis(),
            nowMillis));
    return new Open(fault, nowMillis);
  }

  private void end(Fault fault, long nowMillis) {
    Finding finding = fault.finding();
    publish(
        finding,
        IncidentReports.ended(
            KIND,
            finding.opening(finding.fault()),
            obsId,
            fault.sinceMillis(),
            fault.untilMillis(),
            nowMillis));
  }

  private void publish(Finding finding, Incident incident) {
    finding.addTo(incident);
    reports.publish(incident);
  }

  void addTo(TelescopeSummary summary, int place) {
    open.forEach(each -> each.fault().finding().addTo(summary, place, telescopes.get(place)));
  }

  void write(VarintWriter out) {
    Fields.putList(
        out,
        open,
        (each, to) -> {
          each.fault().finding().write(to);
          to.put(each.fault().sinceMillis())
              .put(each.fault().untilMillis())
              .put(each.reportedMillis());
        });
  }

  void read(VarintReader in) {
    open =
        Fields.list(
            in,
            from -> new Open(new Fault(Finding.read(from), from.next(), from.next()), from.next()));
  }
}
