package io.ticks.engine.model;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.TypeMinimum;
import java.math.BigDecimal;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Turns the records of the observations topic into settings, and back. */
public final class ObservationRecords {
  private static final String START = "start";
  private static final String STOP = "stop";
  private static final long NANOS_PER_SECOND = 1_000_000_000L;
  private static final long MAX_ID = (1L << 53) - 1;
  private static final int MAX_TEXT = 64;

  private ObservationRecords() {}

  /** The record that stops a subarray's observation, which with an id of 0 may be any. */
  public static Observation stop(int subarray, long obsId, long atNanos) {
    // For the default of a list of records, Avro would load a class that it may not trust yet.
    return Observation.newBuilder()
        .setSubarray(subarray)
        .setTaiSeconds(atNanos / NANOS_PER_SECOND)
        .setNanoseconds((int) (atNanos % NANOS_PER_SECOND))
        .setAction(STOP)
        .setObsId(obsId)
        .setTelescopes(List.of())
        .setMinPerType(List.of())
        .build();
  }

  public static Observation start(ObservationSettings settings) {
    Observation record = stop(settings.subarray(), settings.obsId(), settings.startNanos());
    record.setAction(START);
    record.setSbId(settings.sbId());
    record.setTelescopes(
        settings.telescopes().stream()
            .map(
                t ->
                    new ObservationTelescope(
                        t.id(), t.name(), t.type(), t.x(), t.y(), t.z(), t.delayNanos()))
            .toList());
    Rule rule = settings.rule();
    record.setWindowNs((int) rule.windowNanos());
    record.setMinTelescopes(rule.minTelescopes());
    record.setMinPerType(
        new TreeMap<>(rule.minPerType())
            .entrySet().stream()
                .map(least -> new TypeMinimum(least.getKey(), least.getValue()))
                .toList());
    record.setExcludeClasses(
        rule.excludedClasses().stream().sorted().<CharSequence>map(TriggerClass::label).toList());
    TargetFields.put(record, rule.pointing());
    Policy policy = settings.policy();
    record.setMaxLatenessMs(policy.maxLatenessMillis());
    record.setLeaveAfterMs(policy.leaveAfterMillis());
    policy.muonBit().ifPresent(record::setMuonBit);
    record.setTrustTiming(policy.trustTiming());
    record.setTriggerTypes(policy.triggerTypes());
    record.setSampleLone(policy.sampleLone());
    return record;
  }

  public static boolean isStop(Observation record) {
    return STOP.contentEquals(record.getAction());
  }

  /** From when a record applies. It throws {@link IllegalArgumentException} if that is no time. */
  public static long nanos(Observation record) {
    require(
        record.getTaiSeconds() >= 0
            && record.getTaiSeconds() < 1L << 32
            && record.getNanoseconds() >= 0
            && record.getNanoseconds() < NANOS_PER_SECOND,
        "its time is outside a board's range, 1970 to 2106; give tai_seconds, and nanoseconds within that second");
    return record.getTaiSeconds() * NANOS_PER_SECOND + record.getNanoseconds();
  }

  /**
   * What a start sets. It throws {@link IllegalArgumentException}, with the cause, if that is
   * nonsense.
   */
  public static ObservationSettings settings(Observation record) {
    require(START.contentEquals(record.getAction()), "its action is neither start nor stop");
    require(
        record.getObsId() >= 1 && record.getObsId() <= MAX_ID, "its obs_id must be 1 to " + MAX_ID);
    require(
        record.getSbId() >= 0 && record.getSbId() <= MAX_ID, "its sb_id must be 0 to " + MAX_ID);
    require(record.getSubarray() >= 0, "its subarray must be 0 or more");
    List<Telescope> telescopes = telescopes(record);
    Rule rule =
        new Rule(
            record.getWindowNs(),
            record.getMinTelescopes(),
            minPerType(record, telescopes),
            excluded(record),
            TargetFields.get(record));
    Integer muonBit = record.getMuonBit();
    Policy policy =
        new Policy(
            record.getMaxLatenessMs(),
            record.getLeaveAfterMs(),
            muonBit == null ? OptionalInt.empty() : OptionalInt.of(muonBit),
            record.getTrustTiming(),
            record.getTriggerTypes(),
            record.getSampleLone());
    require(
        policy.triggerTypes() || rule.excludedClasses().isEmpty(),
        "it excludes classes, but has no trigger types; give only one of them");
    return new ObservationSettings(
        record.getObsId(),
        record.getSbId(),
        record.getSubarray(),
        nanos(record),
        telescopes,
        rule,
        policy);
  }

  private static List<Telescope> telescopes(Observation record) {
    int count = record.getTelescopes().size();
    require(
        count >= 1 && count <= TelescopeArray.MAX_TELESCOPES,
        "it has " + count + " telescopes; give 1 to " + TelescopeArray.MAX_TELESCOPES);
    Map<Integer, Telescope> byId = new TreeMap<>();
    for (ObservationTelescope t : record.getTelescopes()) {
      String which = "telescope " + t.getTelescopeId();
      require(
          t.getTelescopeId() >= 1 && t.getTelescopeId() <= 65_535,
          which + " has an id outside 1 to 65535");
      require(
          t.getName().length() <= MAX_TEXT && t.getType().length() <= MAX_TEXT,
          which + " has a name or type of more than " + MAX_TEXT + " characters");
      require(
          Stream.of(t.getXM(), t.getYM(), t.getZM())
              .allMatch(metres -> Math.abs(metres) <= Telescope.MAX_COORDINATE_METRES),
          which + " is not within 100 km of the origin; give its position in metres");
      require(
          t.getDelayNs() >= -Telescope.MAX_DELAY_NANOS
              && t.getDelayNs() <= Telescope.MAX_DELAY_NANOS,
          which + " has a delay of more than 100 ms");
      Telescope telescope =
          Telescope.of(t.getTelescopeId(), noAddress(), 0)
              .withName(t.getName().toString(), t.getType().toString())
              .withPosition(t.getXM(), t.getYM(), t.getZM())
              .withDelayNanos(t.getDelayNs())
              .withSubarray(record.getSubarray());
      require(byId.put(telescope.id(), telescope) == null, which + " is listed twice");
    }
    return List.copyOf(byId.values());
  }

  /** The address of a telescope whose board is not known. */
  public static Inet4Address noAddress() {
    try {
      return (Inet4Address) InetAddress.getByAddress(new byte[4]);
    } catch (UnknownHostException e) {
      throw new IllegalStateException("four bytes are an address", e);
    }
  }

  /** A schedule may use one rule for all its observations, so a type may be absent. */
  private static Map<String, Integer> minPerType(Observation record, List<Telescope> telescopes) {
    Map<String, Integer> least = new HashMap<>();
    for (TypeMinimum minimum : record.getMinPerType()) {
      telescopes.stream()
          .map(Telescope::type)
          .filter(minimum.getType().toString()::equalsIgnoreCase)
          .forEach(type -> least.put(type, minimum.getTelescopes()));
    }
    return least;
  }

  private static Set<TriggerClass> excluded(Observation record) {
    Set<TriggerClass> excluded = EnumSet.noneOf(TriggerClass.class);
    for (CharSequence name : record.getExcludeClasses()) {
      List<String> labels = Stream.of(TriggerClass.values()).map(TriggerClass::label).toList();
      require(
          labels.contains(name.toString()),
          "it excludes a class that is none of " + String.join(", ", labels));
      Stream.of(TriggerClass.values())
          .filter(known -> known.label().contentEquals(name))
          .forEach(excluded::add);
    }
    return excluded;
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  /** A time for people, such as {@code TAI 1798156837.5}. */
  public static String timeText(long nanos) {
    return "TAI " + BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString();
  }
}
