package io.ticks.release;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Writes a release's folder. It runs with that release's jars on the class path. */
public final class Pin {
  static final String JAVA_NAMES = "java-api.txt";
  static final String DECLARED_NAMES = "declared-names.txt";
  static final String LIVE_NAMES = "live-names.txt";
  static final String STORED = "stored-night.tar.gz";

  /** Longer than any fault takes to be reported. */
  private static final long REPORTING_MILLIS = 5000;

  private Pin() {}

  /** Takes the release's unpacked distribution, a scratch directory, and the folder to fill. */
  public static void main(String[] args) throws Exception {
    Path scratch = Path.of(args[1]);
    Path release = Files.createDirectories(Path.of(args[2]));
    Path logs = Files.createDirectories(scratch.resolve("logs"));
    Installation ticks = new Installation(Path.of(args[0]), logs);
    Files.write(release.resolve(JAVA_NAMES), JavaNames.of(ticks));
    Files.write(release.resolve(DECLARED_NAMES), DeclaredNames.of(ticks));

    Path stored = Files.createDirectories(scratch.resolve("stored"));
    try (StoredNight night = new StoredNight(ticks, stored)) {
      NightRecording.record(night);
    }
    // What the release itself makes of its night is seen in a copy.
    Path copy = scratch.resolve("copy");
    Program.run(logs, "cp", "-R", stored, copy);
    try (StoredNight night = new StoredNight(ticks, copy)) {
      night.serve();
      for (String prefix : List.of(StoredNight.DEPLOYED, StoredNight.PAIRED)) {
        for (String feed : StoredNight.FEEDS) {
          Path file = stored.resolve(night.printedFile(prefix, feed).getFileName());
          Files.writeString(file, night.tail(prefix, feed, "jsonl"));
        }
      }
      Files.write(release.resolve(LIVE_NAMES), liveNames(night));
    }
    Path archive = release.resolve(STORED);
    Program.run(
        logs, "tar", "czf", archive, "--sort=name", "--owner=:0", "--group=:0", "-C", stored, ".");
  }

  private static Set<String> liveNames(StoredNight night) throws Exception {
    LiveNames names = new LiveNames(night);
    try (ShowerSource source = night.resumeBoards(StoredNight.SERVED)) {
      EveryFault.commit(source);
    }
    Thread.sleep(REPORTING_MILLIS);
    return names.look();
  }
}
