package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.TelescopeArray;
import io.ticks.engine.Engine;
import io.ticks.engine.MemoryStore;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * State and packets as format 1 stores them, taken from a night in mid-flight: a pointing in effect
 * and one waiting, open slices, and one board's records queued. The file is never regenerated.
 */
class StoredStateTest {
  static final TelescopeArray ARRAY =
      Telescopes.of(3, id -> Telescopes.at(id, "", 200.0 * id, 0, 1000L * id, 1));

  @Test
  void anEngineGoesOnFromWhatFormat1Stored() throws IOException {
    EngineStore store = new MemoryStore();
    List<byte[]> packets = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    try (InputStream file = getClass().getResourceAsStream("state-format-1.txt")) {
      for (String line : new String(file.readAllBytes(), StandardCharsets.UTF_8).lines().toList()) {
        String[] words = line.split(" ");
        switch (words[0]) {
          case "entry" ->
              store.put(HexFormat.of().parseHex(words[1]), HexFormat.of().parseHex(words[2]));
          case "packet" -> packets.add(HexFormat.of().parseHex(words[1]));
          default -> expected.add(line);
        }
      }
    }
    Outcome outcome = new Outcome();
    Engine engine =
        new Engine(
            new EngineSetup(
                ARRAY,
                new Rule(100, 2, Map.of(), Set.of(), null),
                Policy.DEFAULT.trustingTiming(),
                1,
                0),
            store,
            outcome);
    packets.forEach(engine::accept);
    engine.stepUntilIdle();

    assertThat(lines(outcome)).hasSizeGreaterThan(20).isEqualTo(expected);
  }

  static List<String> lines(Outcome outcome) {
    List<String> lines = new ArrayList<>();
    for (Coincidence c : outcome.coincidences) {
      lines.add("coincidence " + Outcome.nanos(c) + " " + c.getTelescopeIds());
    }
    for (Verdict v : outcome.verdicts) {
      lines.add(
          "verdict %d %d %d %b %d"
              .formatted(
                  v.getTelescopeId(),
                  Outcome.startNanos(v),
                  Outcome.endNanos(v),
                  v.getKeepAll(),
                  v.getKeep().size()));
    }
    return lines;
  }
}
