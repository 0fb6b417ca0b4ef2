package io.ticks.conversion;

import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.model.ForeignRecordException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A record of either trigger topic.
 *
 * @param typed no class in it differs from what its SPI word says
 */
record OldTriggers(StreamId stream, long firstSequence, boolean typed, List<Row> rows) {
  /** One trigger, with the timestamp of its record. */
  record Row(
      long recordMillis,
      long stampNanos,
      boolean timeValid,
      boolean secondUncertain,
      boolean busy,
      long readoutCounter,
      long busyCounter,
      int ppsCounter,
      int clockCounter,
      long bunchCounter,
      int spi) {}

  static OldTriggers of(Trigger t, long recordMillis) {
    Row row =
        new Row(
            recordMillis,
            LogSegment.nanos(t.getTaiSeconds(), t.getNanoseconds()),
            t.getTimeValid(),
            t.getSecondUncertain(),
            t.getBusy(),
            t.getReadoutCounter(),
            t.getBusyCounter(),
            t.getPpsCounter(),
            t.getClockCounter(),
            t.getBunchCounter(),
            t.getSpi());
    return new OldTriggers(
        new StreamId(t.getSession(), t.getReceiver().toString(), t.getTelescopeId()),
        t.getSequence(),
        TriggerClass.of(t.getSpi()).label().contentEquals(t.getTriggerClass()),
        List.of(row));
  }

  static OldTriggers of(TriggerBatch b, long recordMillis) {
    int size = b.getNanoseconds().size();
    if (Stream.<List<?>>of(
            b.getBusy(),
            b.getReadoutCounter(),
            b.getBusyCounter(),
            b.getClockCounter(),
            b.getBunchCounter(),
            b.getSpi(),
            b.getTriggerClass())
        .anyMatch(column -> column.size() != size)) {
      throw new ForeignRecordException("its arrays differ in length");
    }
    List<Row> rows = new ArrayList<>(size);
    var names = b.getTriggerClassNames();
    boolean typed = true;
    for (int i = 0; i < size; i++) {
      int spi = b.getSpi().get(i);
      int name = b.getTriggerClass().get(i);
      typed &=
          name >= 0
              && name < names.size()
              && TriggerClass.of(spi).label().contentEquals(names.get(name));
      rows.add(
          new Row(
              recordMillis,
              LogSegment.nanos(b.getTaiSeconds(), b.getNanoseconds().get(i)),
              b.getTimeValid(),
              b.getSecondUncertain(),
              b.getBusy().get(i),
              b.getReadoutCounter().get(i),
              b.getBusyCounter().get(i),
              b.getPpsCounter(),
              b.getClockCounter().get(i),
              b.getBunchCounter().get(i),
              spi));
    }
    return new OldTriggers(
        new StreamId(b.getSession(), b.getReceiver().toString(), b.getTelescopeId()),
        b.getFirstSequence(),
        typed,
        rows);
  }
}
