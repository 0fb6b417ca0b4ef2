package io.ticks.engine;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.TargetFields;
import io.ticks.engine.state.Fields;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.AppStart;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Changes and stores an engine's setup. Its <em>flags</em> are the settings that decide results and
 * that a later run would otherwise have to be given again: the target and what else cameras keep.
 */
final class Setups {
  private Setups() {}

  static boolean hasFlags(EngineSetup setup) {
    return setup.rule().pointing() != null
        || setup.policy().muonBit().isPresent()
        || setup.policy().sampleLone() != 0;
  }

  static AppStart flags(EngineSetup setup, long logOffset, long startMillis) {
    AppStart start = new AppStart();
    start.setLogOffset(logOffset);
    start.setStartMs(startMillis);
    TargetFields.put(start, setup.rule().pointing());
    setup.policy().muonBit().ifPresent(start::setMuonBit);
    start.setSampleLone(setup.policy().sampleLone());
    return start;
  }

  /** It throws {@link IllegalArgumentException} if they are impossible. */
  static EngineSetup withFlags(EngineSetup setup, AppStart flags) {
    Rule rule = setup.rule();
    Integer muonBit = flags.getMuonBit();
    return new EngineSetup(
        setup.array(),
        new Rule(
            rule.windowNanos(),
            rule.minTelescopes(),
            rule.minPerType(),
            rule.excludedClasses(),
            TargetFields.get(flags)),
        setup
            .policy()
            .keeping(
                muonBit == null ? OptionalInt.empty() : OptionalInt.of(muonBit),
                flags.getSampleLone()),
        setup.threads());
  }

  /** Adds those of the observed telescopes that its array lacks, as far as there is room. */
  static EngineSetup withGuests(EngineSetup setup, Map<Integer, Telescope> observed) {
    Map<Integer, Telescope> all = new LinkedHashMap<>();
    setup.array().telescopes().forEach(telescope -> all.put(telescope.id(), telescope));
    observed
        .keySet()
        .forEach(
            id ->
                all.computeIfAbsent(
                    id, guest -> telescope(guest).withSubarray(EngineSetup.GUESTS)));
    return new EngineSetup(
        new TelescopeArray(all.values().stream().limit(TelescopeArray.MAX_TELESCOPES).toList()),
        setup.rule(),
        setup.policy(),
        setup.threads());
  }

  /** The engine has no use for a board's address. */
  private static Telescope telescope(int id) {
    return Telescope.of(id, ObservationRecords.noAddress(), 0);
  }

  static void write(EngineSetup setup, VarintWriter out) {
    Fields.putList(
        out,
        setup.array().telescopes(),
        (telescope, to) -> {
          to.put(telescope.id()).putText(telescope.name()).putText(telescope.type());
          DoubleStream.of(telescope.x(), telescope.y(), telescope.z())
              .forEach(metres -> Fields.putReal(to, metres));
          to.put(telescope.delayNanos()).put(telescope.subarray());
        });
    Rule rule = setup.rule();
    out.put(rule.windowNanos()).put(rule.minTelescopes());
    Fields.putList(
        out,
        new TreeMap<>(rule.minPerType()).entrySet(),
        (least, to) -> to.putText(least.getKey()).put(least.getValue()));
    Fields.putList(
        out, new TreeSet<>(rule.excludedClasses()), (type, to) -> to.putText(type.name()));
    TargetFields.write(flags(setup, 0, 0), out);
    Policy policy = setup.policy();
    out.put(policy.maxLatenessMillis())
        .put(policy.leaveAfterMillis())
        .put(policy.muonBit().orElse(-1));
    out.put(policy.trustTiming()).put(policy.triggerTypes()).put(policy.sampleLone());
  }

  static EngineSetup read(VarintReader in, int threads) {
    List<Telescope> telescopes =
        Fields.list(
            in,
            from ->
                telescope(from.nextInt())
                    .withName(from.nextText(), from.nextText())
                    .withPosition(Fields.real(from), Fields.real(from), Fields.real(from))
                    .withDelayNanos(from.next())
                    .withSubarray(from.nextInt()));
    Rule rule =
        new Rule(
            in.next(),
            in.nextInt(),
            Fields.list(in, from -> Map.entry(from.nextText(), from.nextInt())).stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)),
            Set.copyOf(Fields.list(in, from -> TriggerClass.valueOf(from.nextText()))),
            TargetFields.get(TargetFields.read(new AppStart(), in)));
    Policy policy =
        new Policy(
            in.next(),
            in.next(),
            IntStream.of(in.nextInt()).filter(bit -> bit >= 0).findAny(),
            in.nextBoolean(),
            in.nextBoolean(),
            in.nextInt());
    return new EngineSetup(new TelescopeArray(telescopes), rule, policy, threads);
  }
}
