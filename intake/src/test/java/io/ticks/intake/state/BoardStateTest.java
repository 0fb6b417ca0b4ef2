package io.ticks.intake.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoardStateTest {
  @Test
  void theDiagramShowsExactlyTheTransitionsOfTheTable() throws IOException {
    String page =
        Files.readString(Path.of(System.getProperty("ticks.root"), "docs", "architecture.md"));
    int start = page.indexOf("stateDiagram", page.indexOf("# A board's state"));
    List<String> drawn =
        page.substring(start, page.indexOf("```", start))
            .lines()
            .map(String::strip)
            .filter(line -> line.contains("-->"))
            .toList();

    List<String> made = new ArrayList<>(List.of("[*] --> " + BoardState.UNHEARD));
    for (BoardState from : BoardState.values()) {
      for (BoardEvent event : BoardEvent.values()) {
        if (from.after(event) != from) {
          made.add(from + " --> " + from.after(event) + ": " + event);
        }
      }
    }

    assertThat(drawn).containsExactlyInAnyOrderElementsOf(made);
  }

  @Test
  void noEventLeadsFromOneStateToTwo() {
    assertThat(
            BoardState.TRANSITIONS.stream()
                .flatMap(row -> row.from().stream().map(from -> from + " on " + row.event())))
        .doesNotHaveDuplicates();
  }
}
