package io.ticks.calibration;

import io.ticks.calibration.OffsetHistory.Point;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says in words how an offset moves. Times count from the pair's first trigger. */
final class MovementText {
  /** A line or a step is claimed only if it leaves less than this share of the range. */
  private static final double GOOD_FIT = 0.07;

  private static final int LEAST_POINTS = 4;

  private final OffsetHistory history;
  private final List<Point> points;

  private MovementText(OffsetHistory history) {
    this.history = history;
    points = history.points();
  }

  /** A phrase that follows "it". */
  static String of(OffsetHistory history) {
    MovementText text = new MovementText(history);
    return history.moves() ? text.movement() : text.loss();
  }

  private String loss() {
    List<Differences> lost = history.lost();
    return format(
        "is %.0f ns at %.1f s, but between %.1f s and %.1f s both trigger with no peak within 200 ms,"
            + " so a clock has jumped or there were no showers",
        points.get(0).offsetNanos(),
        seconds(points.get(0).timeNanos()),
        seconds(lost.get(0).startNanos()),
        seconds(lost.get(lost.size() - 1).endNanos()));
  }

  private String movement() {
    int size = points.size();
    double meanSeconds = points.stream().mapToDouble(this::seconds).average().orElseThrow();
    double mean = points.stream().mapToDouble(Point::offsetNanos).average().orElseThrow();
    double slope =
        points.stream()
                .mapToDouble(p -> (seconds(p) - meanSeconds) * (p.offsetNanos() - mean))
                .sum()
            / points.stream().mapToDouble(p -> Math.pow(seconds(p) - meanSeconds, 2)).sum();
    double offLine =
        points.stream()
            .mapToDouble(p -> Math.abs(p.offsetNanos() - mean - slope * (seconds(p) - meanSeconds)))
            .sum();
    int cut =
        IntStream.range(1, size).reduce((a, b) -> offStep(a) <= offStep(b) ? a : b).orElseThrow();
    if (size < LEAST_POINTS
        || Math.min(offLine, offStep(cut)) > GOOD_FIT * size * history.rangeNanos()) {
      return points.stream()
          .map(point -> format("%.0f ns at %.1f s", point.offsetNanos(), seconds(point)))
          .collect(Collectors.joining(", ", "is ", ""));
    }
    if (offStep(cut) <= offLine) {
      return step(cut);
    }
    Point first = points.get(0);
    Point last = points.get(size - 1);
    return format(
        "drifts by %+."
            + (Math.abs(slope) < 1 ? 3 : 1)
            + "f ns/s, from %.0f ns at %.1f s to %.0f ns at %.1f s",
        slope,
        first.offsetNanos(),
        seconds(first),
        last.offsetNanos(),
        seconds(last));
  }

  /** How far the points lie from a step before point {@code cut}. */
  private double offStep(int cut) {
    double before = level(0, cut);
    double after = level(cut, points.size());
    return IntStream.range(0, points.size())
        .mapToDouble(i -> Math.abs(points.get(i).offsetNanos() - (i < cut ? before : after)))
        .sum();
  }

  private double level(int from, int to) {
    return OffsetHistory.median(points.subList(from, to), Point::offsetNanos);
  }

  /** The step is where the coincidences at the old offset lead those at the new one by most. */
  private String step(int cut) {
    long before = Math.round(level(0, cut));
    long after = Math.round(level(cut, points.size()));
    long reach =
        Math.min((Math.abs(after - before) - 1) / 2, Math.round(3 * history.spreadNanos()) + 1);
    Differences pair = history.pair();
    long lead = 0;
    long most = Long.MIN_VALUE;
    int last = 0;
    for (int i = points.get(cut - 1).piece().from(); i < points.get(cut).piece().to(); i++) {
      Differences one = new Differences(pair.early(), i, i + 1, pair.late());
      lead += one.count(before - reach, before + reach) - one.count(after - reach, after + reach);
      if (lead > most) {
        most = lead;
        last = i;
      }
    }
    double from = seconds(pair.early()[last]);
    double to = seconds(pair.early()[Math.min(last + 1, pair.early().length - 1)]);
    // The step may lie in seconds that the sample left out.
    String when =
        to - from < 1
            ? format("at about %.1f s", from)
            : format("between %.0f s and %.0f s", Math.floor(from), Math.ceil(to));
    return format("steps by %+d ns %s, from %d ns to %d ns", after - before, when, before, after);
  }

  private double seconds(Point point) {
    return seconds(point.timeNanos());
  }

  private double seconds(long timeNanos) {
    return (double) (timeNanos - history.pair().startNanos()) / 1e9;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private static String format(String form, Object... values) {
    return String.format(Locale.ROOT, form, values);
  }
}
