package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ArrayFile;
import io.ticks.array.TelescopeArray;
import io.ticks.system.harness.Checkout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** CTAO's own layout table, with its long header and its devices that are no telescopes. */
class ObservatoryLayoutTest {
  @Test
  void theNorthTablePlacesEveryTelescope(@TempDir Path folder) throws Exception {
    Path north = Checkout.data("ctao-layouts/north.csv");
    List<String> withoutPositions =
        Files.readAllLines(north).stream()
            .map(line -> line.replaceFirst("(,[^,]*){3}$", ""))
            .toList();
    TelescopeArray unplaced =
        ArrayFile.read(Files.write(folder.resolve("array.csv"), withoutPositions));
    List<String> warnings = new ArrayList<>();

    TelescopeArray placed =
        ArrayFile.withPositions(
            unplaced, Checkout.data("ctao-layouts/north-positions.ecsv"), warnings::add);

    assertThat(placed.telescopes())
        .hasSize(13)
        .isEqualTo(ArrayFile.read(north).telescopes())
        .doesNotContainAnyElementsOf(unplaced.telescopes());
    assertThat(warnings).isEmpty();
  }
}
