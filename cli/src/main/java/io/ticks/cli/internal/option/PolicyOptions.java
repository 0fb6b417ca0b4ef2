package io.ticks.cli.internal.option;

import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.errors.InputException;
import java.time.Duration;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How long the engine waits for boards, and what cameras keep beside coincidences. */
public final class PolicyOptions {
  @Option(
      names = "--max-lateness",
      paramLabel = "TIME",
      description = "How much later than its partners a trigger may arrive. Default: 400ms.")
  private Duration maxLateness = Duration.ofMillis(Policy.DEFAULT.maxLatenessMillis());

  @Option(
      names = "--leave-after",
      paramLabel = "TIME",
      description = "When a board that stays silent or faulty leaves its subarray. Default: 10s.")
  private Duration leaveAfter = Duration.ofMillis(Policy.DEFAULT.leaveAfterMillis());

  @Option(
      names = "--muon-bit",
      paramLabel = "BIT",
      description =
          "The SPI bit, 7 to 14, with which cameras flag a muon. Verdicts keep those. An observation has the app's, unless it is given another, or 0 for none.")
  private @Nullable Integer muonBit;

  @Option(
      names = "--trust-timing",
      description =
          "Let cameras drop triggers with no proof from showers that clocks, delays and pointing are right. For benches with unrelated triggers.")
  private boolean trustTiming;

  @Option(
      names = "--sample-lone",
      paramLabel = "N",
      description =
          "Have cameras keep one in N of the triggers that they would drop. Default: none; an observation has the app's, unless it is given another, or 0 for none.")
  private @Nullable Integer sampleLone;

  @Mixin private TriggerTypesOption types;

  public boolean triggerTypes() {
    return types.triggerTypes();
  }

  /** Refuses a rule that contradicts these options. */
  public Rule check(Rule rule) {
    if (!types.triggerTypes() && !rule.excludedClasses().isEmpty()) {
      throw new InputException(
          "--exclude-classes needs the classes that --no-trigger-types turns off; give only one of them.");
    }
    return rule;
  }

  public Policy policy() {
    if (sampleLone != null && sampleLone < 0) {
      throw new InputException(
          "--sample-lone is " + sampleLone + "; give 1 or more, or 0 for none.");
    }
    try {
      return new Policy(
          maxLateness.toMillis(),
          leaveAfter.toMillis(),
          muonBit == null ? OptionalInt.empty() : OptionalInt.of(muonBit),
          trustTiming,
          types.triggerTypes(),
          sampleLone == null ? 0 : sampleLone == 0 ? Policy.NO_SAMPLE : sampleLone);
    } catch (IllegalArgumentException e) {
      throw new InputException(e);
    }
  }
}
