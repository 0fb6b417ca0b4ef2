package io.ticks.schemas;

import java.util.regex.Pattern;

/** The names of the topics under one prefix. */
public record Topics(String prefix) {
  public static final String DEFAULT_PREFIX = "ticks";

  private static final Pattern LEGAL_PREFIX = Pattern.compile("[a-zA-Z0-9._-]{1,150}");

  public Topics {
    if (!LEGAL_PREFIX.matcher(prefix).matches()) {
      throw new IllegalArgumentException(
          "topic prefix '" + prefix + "' must be 1 to 150 letters, digits, '.', '_' or '-'");
    }
  }

  /** The log, from which the app and the tools read all triggers. */
  public String intake() {
    return prefix + ".intake";
  }

  public String triggers() {
    return prefix + ".triggers";
  }

  public String triggerBatches() {
    return prefix + ".trigger-batches";
  }

  /** Only releases before 0.3.0 wrote it. The log has what it had. */
  public String progress() {
    return prefix + ".progress";
  }

  /** It exists only while the topics of a release before 0.3.0 are being converted. */
  public String converting() {
    return prefix + "-converting";
  }

  public String status() {
    return prefix + ".status";
  }

  public String incidents() {
    return prefix + ".incidents";
  }

  public String rejected() {
    return prefix + ".rejected";
  }

  public String coincidences() {
    return prefix + ".coincidences";
  }

  public String coincidenceBatches() {
    return prefix + ".coincidence-batches";
  }

  public String verdicts() {
    return prefix + ".verdicts";
  }

  public String verdictBatches() {
    return prefix + ".verdict-batches";
  }

  public String appStarts() {
    return prefix + ".app-starts";
  }

  public String pointing() {
    return prefix + ".pointing";
  }

  public String observations() {
    return prefix + ".observations";
  }

  public String cameras() {
    return prefix + ".cameras";
  }

  public String summaries() {
    return prefix + ".summaries";
  }
}
