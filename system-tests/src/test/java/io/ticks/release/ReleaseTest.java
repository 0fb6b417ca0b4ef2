package io.ticks.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which changes to a release's facts count as a break. */
class ReleaseTest {
  @TempDir private Path folder;

  @Test
  void aRenamedFlagIsABreak() throws IOException {
    assertThat(breaks("tail", "tail --form")).containsExactly("gone: tail --format");
  }

  @Test
  void aNewRequirementOfAnOldCommandIsABreak() throws IOException {
    assertThat(breaks("tail", "tail --format", "tail requires --format"))
        .containsExactly("new: tail requires --format");
  }

  @Test
  void additionsAndLiftedRequirementsAreNoBreak() throws IOException {
    assertThat(breaks("tail", "tail --format", "tail --limit", "export", "export requires --out"))
        .isEmpty();
  }

  @Test
  void onlyAStepOfALaterReleaseLetsABreakPass() {
    UpgradeSteps steps =
        UpgradeSteps.since(
            "0.2.0",
            """
            # Changelog
            ## 0.3.0
            - `--form` is gone. **Upgrade:** give
              `--format`. <!-- breaks: tail --form; export --to -->
            - `tail --limit` is gone. <!-- breaks: tail --limit -->
            - `tail --idle` is gone. **Upgrade:** <!-- breaks: tail --idle -->
            ## 0.2.0
            - `--follow` is gone. **Upgrade:** leave it out. <!-- breaks: tail --follow -->
            """);

    assertThat(
            Stream.of(
                    "tail --form",
                    "export --to",
                    "tail --format",
                    "tail --form-of",
                    "tail --limit",
                    "tail --idle",
                    "tail --follow")
                .filter(flag -> steps.cover("gone: command ticks " + flag + " takes a value")))
        .containsExactly("tail --form", "export --to");
  }

  private List<String> breaks(String... today) throws IOException {
    Files.write(folder.resolve("facts"), List.of("tail", "tail --format", "tail requires TOPIC"));
    return new Release(folder).breaks("facts", Set.of(today));
  }
}
