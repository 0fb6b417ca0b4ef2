package io.ticks.cli.internal.cluster;

import io.ticks.schemas.internal.RecordForm;
import picocli.CommandLine.Option;

/** {@code --batches} and {@code --compact}. */
final class FormOptions {
  @Option(
      names = "--batches",
      description = "Publish many triggers or coincidences in each record, as high rates need.")
  private boolean batches;

  @Option(
      names = "--compact",
      description =
          "Publish the fewest bytes: triggers only in the log, and coincidences and verdicts in batches. It includes --batches.")
  private boolean compact;

  RecordForm form() {
    if (compact) {
      return RecordForm.COMPACT;
    }
    return batches ? RecordForm.BATCHES : RecordForm.SINGLE;
  }
}
