package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.Results;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.CameraVerdict;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.io.DatumReader;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;

/** What the app published. */
final class Outcome implements Results {
  static final Comparator<Coincidence> IN_ORDER =
      Comparator.comparingInt(Coincidence::getSubarray).thenComparingLong(Outcome::nanos);

  private static final DatumReader<Verdict> VERDICTS = reader(Verdict.class);

  final List<Coincidence> coincidences = new ArrayList<>();
  final List<Verdict> verdicts = new ArrayList<>();
  final List<Incident> incidents = new ArrayList<>();
  final List<Summary> summaries = new ArrayList<>();

  /** When each member's coincidence came out, on the host's clock. */
  final Map<TriggerId, Long> foundMillis = new HashMap<>();

  /** When each verdict came out, in the order of {@link #verdicts}. */
  final List<Long> verdictMillis = new ArrayList<>();

  long nowMillis;

  static <T extends SpecificRecord> DatumReader<T> reader(Class<T> type) {
    // Making a serde tells Avro to trust the generated classes. It contacts no registry.
    TicksSerde.of(type, Map.of("schema.registry.url", "http://127.0.0.1:1")).close();
    return new SpecificDatumReader<>(type);
  }

  static long nanos(Coincidence coincidence) {
    return coincidence.getTaiSeconds() * Night.SECONDS + coincidence.getNanoseconds();
  }

  static long startNanos(Verdict verdict) {
    return verdict.getStartTaiSeconds() * Night.SECONDS + verdict.getStartNanoseconds();
  }

  static long endNanos(Verdict verdict) {
    return verdict.getEndTaiSeconds() * Night.SECONDS + verdict.getEndNanoseconds();
  }

  /** How long after the end of its stretch a verdict came out. */
  long waitMillis(int verdict) {
    return verdictMillis.get(verdict) - ConnectorModel.hostMillis(endNanos(verdicts.get(verdict)));
  }

  List<Coincidence> sortedCoincidences() {
    return coincidences.stream().sorted(IN_ORDER).toList();
  }

  List<Verdict> verdictsOf(int telescopeId) {
    return verdicts.stream()
        .filter(verdict -> verdict.getTelescopeId() == telescopeId)
        .sorted(
            Comparator.comparingLong(Outcome::startNanos)
                .thenComparingLong(Verdict::getFirstReadoutCounter))
        .toList();
  }

  /** The verdicts of a stretch of seconds from an origin, of which there are some. */
  List<Verdict> between(int telescopeId, long originNanos, double fromSeconds, double toSeconds) {
    List<Verdict> found =
        verdictsOf(telescopeId).stream()
            .filter(
                v ->
                    startNanos(v) - originNanos > fromSeconds * Night.SECONDS
                        && endNanos(v) - originNanos < toSeconds * Night.SECONDS)
            .toList();
    assertThat(found).isNotEmpty();
    return found;
  }

  List<Incident> incidents(String kind) {
    return incidents.stream().filter(incident -> kind.contentEquals(incident.getKind())).toList();
  }

  @Override
  public void coincidences(Coincidences found) {
    for (int i = 0; i < found.size(); i++) {
      Coincidence coincidence = found.record(i);
      coincidences.add(coincidence);
      coincidence.getTriggers().forEach(member -> foundMillis.put(TriggerId.of(member), nowMillis));
    }
  }

  /** Each goes through both its forms. */
  @Override
  public void verdicts(List<CameraVerdict> decided) {
    byte[] batch = CameraVerdict.writeBatch(decided, new VarintWriter()).toArray();
    for (CameraVerdict verdict : CameraVerdict.readBatch(ByteBuffer.wrap(batch))) {
      verdictMillis.add(nowMillis);
      verdicts.add(
          AvroBinary.read(VERDICTS, ByteBuffer.wrap(verdict.write(new VarintWriter()).toArray())));
    }
  }

  @Override
  public void incident(Incident incident) {
    incidents.add(incident);
  }

  @Override
  public void summary(Summary summary) {
    summaries.add(summary);
  }
}
