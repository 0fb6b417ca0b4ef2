package io.ticks.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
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

  private List<String> breaks(String... today) throws IOException {
    Files.write(folder.resolve("facts"), List.of("tail", "tail --format", "tail requires TOPIC"));
    return new Release(folder).breaks("facts", Set.of(today));
  }
}
