package io.ticks.night;

import io.ticks.schemas.Progress;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.Verdict;
import io.ticks.swat.GatewayModel;
import io.ticks.swat.GatewayModel.Encoded;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;

/** What a night has left in the topics that the gateway reads. Each session has either form. */
final class EncodedNight {
  record Input(long millis, String receiver, Encoded record) {}

  record Output(long millis, Verdict verdict, Encoded record) {}

  final Night night;
  final List<Input> inputs = new ArrayList<>();
  final List<Output> verdicts = new ArrayList<>();
  final Map<Integer, Set<Long>> publishedStamps = new HashMap<>();

  private record Batch(long millis, int telescopeId, String receiver, long session, long second) {}

  EncodedNight(Night night, List<InputRecord> records, Outcome outcome, SplittableRandom random) {
    this.night = night;
    Map<Batch, List<Trigger>> batches = new LinkedHashMap<>();
    for (InputRecord record : records) {
      long millis = record.publishedMillis();
      if (record.value() instanceof Trigger t) {
        Batch key =
            new Batch(
                millis,
                t.getTelescopeId(),
                t.getReceiver().toString(),
                t.getSession(),
                t.getTaiSeconds());
        batches.computeIfAbsent(key, unused -> new ArrayList<>()).add(t);
        publishedStamps
            .computeIfAbsent(t.getTelescopeId(), id -> new HashSet<>())
            .add(t.getTaiSeconds() * Night.SECONDS + t.getNanoseconds());
      } else if (record.value() instanceof Progress p
          && (p.getTriggers() > 0 || p.getIncomplete())) {
        inputs.add(new Input(millis, p.getReceiver().toString(), GatewayModel.encode(p)));
      }
    }
    Map<Long, Boolean> batched = new HashMap<>();
    batches.forEach(
        (key, triggers) ->
            (batched.computeIfAbsent(key.session(), session -> random.nextBoolean())
                    ? List.of(batchOf(triggers))
                    : triggers)
                .forEach(
                    each ->
                        inputs.add(
                            new Input(key.millis(), key.receiver(), GatewayModel.encode(each)))));
    for (int i = 0; i < outcome.verdicts.size(); i++) {
      Verdict verdict = outcome.verdicts.get(i);
      verdicts.add(new Output(outcome.verdictMillis.get(i), verdict, GatewayModel.encode(verdict)));
    }
  }

  private static TriggerBatch batchOf(List<Trigger> triggers) {
    Trigger t = triggers.get(0);
    TriggerBatch batch =
        new TriggerBatch(
            t.getTelescopeId(),
            t.getSession(),
            t.getSequence(),
            t.getTaiSeconds(),
            t.getPpsCounter(),
            t.getTimeValid(),
            t.getSecondUncertain(),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            List.of(t.getTriggerClass()),
            t.getReceiver());
    batch.setNanoseconds(column(triggers, Trigger::getNanoseconds));
    batch.setBusy(column(triggers, Trigger::getBusy));
    batch.setReadoutCounter(column(triggers, Trigger::getReadoutCounter));
    batch.setBusyCounter(column(triggers, Trigger::getBusyCounter));
    batch.setClockCounter(column(triggers, Trigger::getClockCounter));
    batch.setBunchCounter(column(triggers, Trigger::getBunchCounter));
    batch.setSpi(column(triggers, Trigger::getSpi));
    batch.setTriggerClass(column(triggers, trigger -> 0));
    return batch;
  }

  private static <T> List<T> column(List<Trigger> triggers, Function<Trigger, T> field) {
    return triggers.stream().map(field).toList();
  }
}
