package io.ticks.engine.route;

import io.ticks.engine.state.Fields;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.TypeMinimum;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the observations topic, sound or not, with its timestamp. This is a stored format.
 */
public record ObservationEntry(long publishedMillis, Observation record) {
  private static final List<String> OF_TARGET =
      List.of(
          "altitude_degrees",
          "azimuth_degrees",
          "ra_degrees",
          "dec_degrees",
          "site_latitude_degrees",
          "site_longitude_degrees",
          "site_height_m");

  public static ObservationEntry read(VarintReader in) {
    long publishedMillis = in.next();
    Observation record = new Observation();
    record.setSubarray(in.nextInt());
    record.setTaiSeconds(in.next());
    record.setNanoseconds(in.nextInt());
    record.setAction(Fields.text(in));
    record.setObsId(in.next());
    record.setSbId(in.next());
    record.setTelescopes(Fields.list(in, ObservationEntry::telescope));
    record.setWindowNs(in.nextInt());
    record.setMinTelescopes(in.nextInt());
    record.setMinPerType(
        Fields.list(in, least -> new TypeMinimum(Fields.text(least), least.nextInt())));
    record.setExcludeClasses(Fields.list(in, Fields::text));
    for (String field : OF_TARGET) {
      if (in.nextBoolean()) {
        record.put(field, real(in));
      }
    }
    record.setMaxLatenessMs(in.next());
    record.setLeaveAfterMs(in.next());
    if (in.nextBoolean()) {
      record.setMuonBit(in.nextInt());
    }
    record.setTrustTiming(in.nextBoolean());
    record.setTriggerTypes(in.nextBoolean());
    record.setSampleLone(in.nextInt());
    return new ObservationEntry(publishedMillis, record);
  }

  private static ObservationTelescope telescope(VarintReader in) {
    return new ObservationTelescope(
        in.nextInt(), Fields.text(in), Fields.text(in), real(in), real(in), real(in), in.next());
  }

  private static double real(VarintReader in) {
    return Double.longBitsToDouble(in.next());
  }

  public VarintWriter write(VarintWriter out) {
    out.put(publishedMillis)
        .put(record.getSubarray())
        .put(record.getTaiSeconds())
        .put(record.getNanoseconds());
    putText(record.getAction(), out);
    Fields.putList(
        out.put(record.getObsId()).put(record.getSbId()),
        record.getTelescopes(),
        ObservationEntry::putTelescope);
    out.put(record.getWindowNs()).put(record.getMinTelescopes());
    Fields.putList(
        out,
        record.getMinPerType(),
        (least, to) -> putText(least.getType(), to).put(least.getTelescopes()));
    Fields.putList(out, record.getExcludeClasses(), ObservationEntry::putText);
    OF_TARGET.forEach(field -> putOptional((Double) record.get(field), out));
    out.put(record.getMaxLatenessMs())
        .put(record.getLeaveAfterMs())
        .put(record.getMuonBit() != null);
    if (record.getMuonBit() != null) {
      out.put(record.getMuonBit());
    }
    return out.put(record.getTrustTiming())
        .put(record.getTriggerTypes())
        .put(record.getSampleLone());
  }

  private static void putTelescope(ObservationTelescope telescope, VarintWriter out) {
    putText(telescope.getName(), out.put(telescope.getTelescopeId()));
    putText(telescope.getType(), out)
        .put(Double.doubleToLongBits(telescope.getXM()))
        .put(Double.doubleToLongBits(telescope.getYM()))
        .put(Double.doubleToLongBits(telescope.getZM()))
        .put(telescope.getDelayNs());
  }

  private static VarintWriter putText(CharSequence text, VarintWriter out) {
    Fields.putText(out, text.toString());
    return out;
  }

  private static void putOptional(@Nullable Double value, VarintWriter out) {
    out.put(value != null);
    if (value != null) {
      out.put(Double.doubleToLongBits(value));
    }
  }
}
