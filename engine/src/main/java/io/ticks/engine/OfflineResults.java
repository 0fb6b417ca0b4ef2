package io.ticks.engine;

import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.Results;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.internal.codec.CameraVerdict;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Passes on the coincidences and incidents of a file, and adds up its summaries. */
public final class OfflineResults implements Results {
  private final Consumer<Coincidence> coincidenceListener;
  private final Consumer<Incident> incidentListener;
  private final Map<Integer, Long> searchedNanosBySubarray = new HashMap<>();
  private long coincidences;
  private double accidentals;
  private Optional<String> pointingFault = Optional.empty();

  public OfflineResults(Consumer<Coincidence> coincidences, Consumer<Incident> incidents) {
    this.coincidenceListener = coincidences;
    this.incidentListener = incidents;
  }

  @Override
  public void coincidences(Coincidences found) {
    for (int i = 0; i < found.size(); i++) {
      coincidenceListener.accept(found.record(i));
    }
  }

  @Override
  public void verdicts(List<CameraVerdict> verdicts) {
    // No camera waits for the verdicts of a file.
  }

  @Override
  public void incident(Incident incident) {
    incidentListener.accept(incident);
    if (pointingFault.isEmpty() && incident.getKind().toString().equals("pointing")) {
      pointingFault = Optional.of(incident.getMessage().toString());
    }
  }

  @Override
  public void summary(Summary summary) {
    coincidences += summary.getCoincidences() + summary.getSpecialCoincidences();
    accidentals += summary.getAccidentalsMillionths() / 1e6;
    searchedNanosBySubarray.merge(summary.getSubarray(), summary.getSearchedNs(), Long::sum);
  }

  /** Why the rule's target could not be followed through the file, if it could not. */
  public Optional<String> pointingFault() {
    return pointingFault;
  }

  public long coincidenceCount() {
    return coincidences;
  }

  /** How many coincidences chance alone would have made. */
  public double expectedAccidentals() {
    return accidentals;
  }

  /** How much of the boards' time was searched, without jumps and long stops. */
  public long searchedNanos() {
    return searchedNanosBySubarray.values().stream().mapToLong(Long::longValue).max().orElse(0);
  }
}
