package io.ticks.release;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The names that need no broker. {@link ReleasedNightIT} has the others. */
class ReleasedNamesIT {
  private static Installation ticks;

  @BeforeAll
  static void unpack(@TempDir Path directory) throws Exception {
    ticks = Release.unpackToday(directory);
  }

  @ParameterizedTest
  @MethodSource("io.ticks.release.Release#all")
  void artifactsClassesAndMembersStay(Release release) throws Exception {
    release.assertKept(Pin.JAVA_NAMES, JavaNames.of(ticks));
  }

  @ParameterizedTest
  @MethodSource("io.ticks.release.Release#all")
  void commandsFlagsSettingsTopicsAndKeepAllReasonsStay(Release release) throws Exception {
    release.assertKept(Pin.DECLARED_NAMES, DeclaredNames.of(ticks));
  }
}
