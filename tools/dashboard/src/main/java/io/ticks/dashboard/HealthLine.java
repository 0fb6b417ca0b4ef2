package io.ticks.dashboard;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Puts the array's health into one line of words, worst first. */
final class HealthLine {
  private static final int MOST_NAMES = 3;

  private final Map<Condition, List<String>> titles = new EnumMap<>(Condition.class);
  private final List<Problem> problems = new ArrayList<>();
  private final Set<String> causes = new LinkedHashSet<>();
  private int telescopes;

  private record Problem(Level level, String sentence) {}

  void telescope(String title, Condition condition) {
    telescopes++;
    titles.computeIfAbsent(condition, unused -> new ArrayList<>()).add(title);
  }

  /** A problem of no single telescope. */
  void problem(Level level, String sentence) {
    problems.add(new Problem(level, sentence));
  }

  /** What the app has found to be behind a telescope's condition. The first few are shown. */
  void cause(String sentence) {
    if (causes.size() < MOST_NAMES) {
      causes.add(sentence);
    }
  }

  Snapshot.Health health() {
    List<Problem> all = new ArrayList<>(problems);
    titles.forEach(
        (condition, names) -> {
          if (condition != Condition.RUNNING) {
            String verb = names.size() == 1 ? condition.ofOne : condition.ofSeveral;
            all.add(new Problem(condition.level, subject(names) + " " + verb + "."));
          }
        });
    causes.forEach(sentence -> all.add(new Problem(Level.FAULT, sentence)));
    if (all.stream().allMatch(problem -> problem.level() == Level.OK)) {
      int running = titles.getOrDefault(Condition.RUNNING, List.of()).size();
      String who = running == 1 ? "1 telescope is" : running + " telescopes are";
      all.add(0, new Problem(Level.OK, "All is well: " + who + " sending and in time."));
    }
    all.sort((a, b) -> b.level().compareTo(a.level()));
    String text = String.join(" ", all.stream().map(Problem::sentence).toList());
    return new Snapshot.Health(all.get(0).level(), text, true);
  }

  private String subject(List<String> names) {
    int count = names.size();
    if (count == 1) {
      return names.get(0);
    } else if (count == telescopes && count > MOST_NAMES) {
      return "All " + count + " telescopes";
    } else if (count <= MOST_NAMES + 1) {
      return String.join(", ", names.subList(0, count - 1)) + " and " + names.get(count - 1);
    }
    return String.join(", ", names.subList(0, MOST_NAMES))
        + " and "
        + (count - MOST_NAMES)
        + " more";
  }
}
