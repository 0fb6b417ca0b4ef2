package io.ticks.release;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The names that need no broker. {@link ReleasedNightIT} has the others. */
class ReleasedNamesIT {
  private static Installation ticks;

  @BeforeAll
  static void unpack(@TempDir Path directory) throws Exception {
    ticks = Release.unpackToday(directory);
  }

  @Test
  void artifactsClassesAndMembersStay() throws Exception {
    Release.newest().assertKept(Pin.JAVA_NAMES, JavaNames.of(ticks));
  }

  @Test
  void commandsFlagsSettingsTopicsAndKeepAllReasonsStay() throws Exception {
    Release.newest().assertKept(Pin.DECLARED_NAMES, DeclaredNames.of(ticks));
  }
}
