package io.ticks.cli.internal.option;

import io.ticks.simulator.model.ClockStep;
import io.ticks.simulator.model.Scenario;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** {@code --clock-step}, for the commands that simulate boards. */
public final class ClockStepOption {
  private static final Duration DEFAULT_AFTER = Duration.ofSeconds(4);
  private static final Pattern FORM = Pattern.compile("(\\d{1,5})=([-+]?)([^@]+)(?:@(.+))?");

  @Option(
      names = "--clock-step",
      paramLabel = "ID=STEP[@TIME]",
      converter = Reader.class,
      description =
          "Step this telescope's clock, as in 3=118.8us or 3=-5ms@10s. Default time: 4s into the run.")
  private @Nullable ClockStep step;

  public boolean isGiven() {
    return step != null;
  }

  public Scenario applyTo(Scenario scenario) {
    return step == null ? scenario : scenario.clockStep(step);
  }

  static final class Reader implements ITypeConverter<ClockStep> {
    @Override
    public ClockStep convert(String text) {
      Matcher parts = FORM.matcher(text.strip());
      if (!parts.matches()) {
        throw new TypeConversionException(
            "'" + text + "' is not a telescope's id and a step, such as 3=118.8us or 3=-5ms@10s");
      }
      long nanos = Quantities.duration(parts.group(3)).toNanos();
      return new ClockStep(
          Integer.parseInt(parts.group(1)),
          parts.group(2).equals("-") ? -nanos : nanos,
          parts.group(4) == null ? DEFAULT_AFTER : Quantities.duration(parts.group(4)));
    }
  }
}
