package io.ticks.system.harness;

import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** The two topics in which the connector publishes triggers for other programs. */
public final class TriggerViews {
  private TriggerViews() {}

  public static Map<String, Class<? extends SpecificRecord>> types(Topics topics) {
    return Map.of(topics.triggers(), Trigger.class, topics.triggerBatches(), TriggerBatch.class);
  }

  /** The triggers in a batch, or else the record itself. */
  public static List<? extends SpecificRecord> singles(SpecificRecord record) {
    return record instanceof TriggerBatch batch ? triggers(batch) : List.of(record);
  }

  private static List<Trigger> triggers(TriggerBatch batch) {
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
}
