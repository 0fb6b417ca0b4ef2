package io.ticks.engine.period;

import io.ticks.engine.model.TargetFields;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.TypeMinimum;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/** A record of the observations topic, with its timestamp. */
public record ObservationEntry(long publishedMillis, Observation record) {

  public static ObservationEntry read(VarintReader in) {
    long publishedMillis = in.next();
    Observation record = new Observation();
    record.setSubarray(in.nextInt());
    record.setTaiSeconds(in.next());
    record.setNanoseconds(in.nextInt());
    record.setAction(in.nextText());
    record.setObsId(in.next());
    record.setSbId(in.next());
    record.setTelescopes(Fields.list(in, ObservationEntry::telescope));
    record.setWindowNs(in.nextInt());
    record.setMinTelescopes(in.nextInt());
    record.setMinPerType(
        Fields.list(in, least -> new TypeMinimum(least.nextText(), least.nextInt())));
    record.setExcludeClasses(Fields.list(in, VarintReader::nextText));
    TargetFields.read(record, in);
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
        in.nextInt(),
        in.nextText(),
        in.nextText(),
        Fields.real(in),
        Fields.real(in),
        Fields.real(in),
        in.next());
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
    TargetFields.write(record, out);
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
    return out.putText(text.toString());
  }
}
