package io.ticks.client;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.avro.generic.IndexedRecord;

/** Turns batches into the single records that they stand for. */
public final class Batches {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private Batches() {}

  /** The records in a batch of either kind, or else the record itself. */
  public static List<? extends IndexedRecord> singles(IndexedRecord record) {
    if (record instanceof TriggerBatch batch) {
      return triggers(batch);
    }
    if (record instanceof CoincidenceBatch batch) {
      return coincidences(batch);
    }
    return List.of(record);
  }

  public static List<Trigger> triggers(TriggerBatch batch) {
    int size = batch.getNanoseconds().size();
    List<Trigger> triggers = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      Trigger trigger = new Trigger();
      trigger.setTelescopeId(batch.getTelescopeId());
      trigger.setTaiSeconds(batch.getTaiSeconds());
      trigger.setNanoseconds(batch.getNanoseconds().get(i));
      trigger.setTimeValid(batch.getTimeValid());
      trigger.setBusy(batch.getBusy().get(i));
      trigger.setReadoutCounter(batch.getReadoutCounter().get(i));
      trigger.setBusyCounter(batch.getBusyCounter().get(i));
      trigger.setPpsCounter(batch.getPpsCounter());
      trigger.setClockCounter(batch.getClockCounter().get(i));
      trigger.setBunchCounter(batch.getBunchCounter().get(i));
      trigger.setSpi(batch.getSpi().get(i));
      trigger.setTriggerClass(batch.getTriggerClassNames().get(batch.getTriggerClass().get(i)));
      trigger.setSecondUncertain(batch.getSecondUncertain());
      trigger.setSession(batch.getSession());
      trigger.setSequence(batch.getFirstSequence() + i);
      trigger.setReceiver(batch.getReceiver());
      triggers.add(trigger);
    }
    return triggers;
  }

  public static List<Coincidence> coincidences(CoincidenceBatch batch) {
    int size = batch.getNanoseconds().size();
    List<Coincidence> coincidences = new ArrayList<>(size);
    int member = 0;
    for (int i = 0; i < size; i++) {
      int nanoseconds = batch.getNanoseconds().get(i);
      List<CoincidenceMember> members = new ArrayList<>();
      List<Integer> telescopes = new ArrayList<>();
      for (int end = member + batch.getMemberCount().get(i); member < end; member++) {
        members.add(member(batch, nanoseconds, member));
        Integer telescope = batch.getTelescopeId().get(member);
        int place = Collections.binarySearch(telescopes, telescope);
        if (place < 0) {
          telescopes.add(~place, telescope);
        }
      }
      coincidences.add(
          new Coincidence(
              batch.getSubarray(),
              batch.getTaiSeconds(),
              nanoseconds,
              batch.getMultiplicity().get(i),
              Collections.unmodifiableList(telescopes),
              members,
              batch.getObsId(),
              batch.getFirstEventId()
                  + (long) (nanoseconds - batch.getNanoseconds().get(0))
                      * batch.getEventIdsPerNs()));
    }
    return coincidences;
  }

  private static CoincidenceMember member(CoincidenceBatch batch, long nanoseconds, int index) {
    long stamp = nanoseconds + batch.getStampOffsetNs().get(index);
    return new CoincidenceMember(
        batch.getTelescopeId().get(index),
        batch.getTaiSeconds() + Math.floorDiv(stamp, NANOS_PER_SECOND),
        (int) Math.floorMod(stamp, NANOS_PER_SECOND),
        batch.getOffsetNs().get(index),
        batch.getReadoutCounter().get(index),
        batch.getBusyCounter().get(index),
        batch.getBusy().get(index),
        batch.getSpi().get(index));
  }
}
