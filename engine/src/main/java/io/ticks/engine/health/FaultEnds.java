package io.ticks.engine.health;

import io.ticks.engine.model.IncidentReports;
import io.ticks.schemas.Incident;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Notices when one board's silence, or the lasting fault of its clock, has ended. */
final class FaultEnds {
  /** A fault that has ended, in arrival times. */
  record End(BoardFault fault, long sinceMillis, long untilMillis) {
    Incident incident(int telescopeId, long obsId, long nowMillis) {
      String what = "Telescope " + telescopeId + ": " + fault.description;
      Incident incident =
          IncidentReports.ended(
              fault.incidentKind, what, obsId, sinceMillis, untilMillis, nowMillis);
      incident.setTelescopeId(telescopeId);
      return incident;
    }
  }

  private final List<End> ends = new ArrayList<>();
  private long silentSinceMillis;
  private @Nullable BoardFault clockFault;
  private long clockSinceMillis;

  void silent(long sinceMillis) {
    silentSinceMillis = silentSinceMillis == 0 ? sinceMillis : silentSinceMillis;
  }

  void heard(long nowMillis) {
    if (silentSinceMillis != 0) {
      ends.add(new End(BoardFault.SILENT, silentSinceMillis, nowMillis));
      silentSinceMillis = 0;
    }
  }

  void clockIsWrong(BoardFault fault, long sinceMillis) {
    if (clockFault == null) {
      clockFault = fault;
      clockSinceMillis = sinceMillis;
    }
  }

  void clockIsSound(long untilMillis) {
    if (clockFault != null) {
      ends.add(new End(clockFault, clockSinceMillis, untilMillis));
      clockFault = null;
    }
  }

  /** Those that have ended since this was last asked. */
  List<End> take() {
    List<End> taken = List.copyOf(ends);
    ends.clear();
    return taken;
  }

  void write(VarintWriter out) {
    out.put(silentSinceMillis).put(clockFault == null ? 0 : clockFault.code).put(clockSinceMillis);
  }

  void read(VarintReader in) {
    silentSinceMillis = in.next();
    long code = in.next();
    clockFault = code == 0 ? null : BoardFault.ofCode(code);
    clockSinceMillis = in.next();
  }
}
