package io.ticks.archive.render;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;

/** A plot with linear axes, whose vertical one starts at zero. Its colours come from the page. */
final class SvgPlot {
  private static final double LEFT = 58;
  private static final double RIGHT = 14;
  private static final double TOP = 10;
  private static final double BOTTOM = 40;

  /** A value that holds from one place on the horizontal axis to another. */
  record Bin(double from, double to, double value) {}

  /** {@code leastStep} is the closest that its marks may be, such as 1 for whole numbers. */
  record Axis(double from, double to, double leastStep, DoubleFunction<String> label) {
    private double step(double marks) {
      double rough = Math.max(leastStep, (to - from) / marks);
      double power = Math.pow(10, Math.floor(Math.log10(rough)));
      return power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
    }
  }

  private final double width;
  private final double height;
  private final Axis across;
  private final double top;
  private final List<Markup> parts = new ArrayList<>();

  SvgPlot(double width, double height, Axis across, String acrossTitle, Axis up) {
    this.width = width;
    this.height = height;
    this.across = across;
    double upStep = up.step(height / 55);
    long upMarks = Math.max(1, (long) Math.ceil(up.to() / upStep));
    top = upMarks * upStep;
    for (long mark = 0; mark <= upMarks; mark++) {
      double y = y(mark * upStep);
      parts.add(Markup.of("<path class=\"grid\" d=\"M%s %sH%s\"/>", LEFT, y, width - RIGHT));
      text(LEFT - 6, y + 4, "end", up.label().apply(mark * upStep));
    }
    double step = across.step(width / 55);
    for (long mark = (long) Math.ceil(across.from() / step); mark * step <= across.to(); mark++) {
      parts.add(Markup.of("<path class=\"grid\" d=\"M%s %sv4\"/>", x(mark * step), y(0)));
      text(x(mark * step), y(0) + 17, "middle", across.label().apply(mark * step));
    }
    text((LEFT + width - RIGHT) / 2, height - 6, "middle", acrossTitle);
  }

  private void text(double x, double y, String anchor, String words) {
    parts.add(
        Markup.of("<text x=\"%s\" y=\"%s\" text-anchor=\"%s\">%s</text>", x, y, anchor, words));
  }

  /** Bins as a stepped line, shaded beneath, which breaks where they do not adjoin. */
  SvgPlot steps(String cssClass, List<Bin> bins) {
    for (int first = 0, end = 1; end <= bins.size(); end++) {
      if (end == bins.size() || bins.get(end).from() > bins.get(end - 1).to()) {
        adjoining(cssClass, bins.subList(first, end));
        first = end;
      }
    }
    return this;
  }

  private void adjoining(String cssClass, List<Bin> bins) {
    Markup line =
        Markup.join(bins.stream().map(bin -> Markup.of("V%sH%s", y(bin.value()), x(bin.to()))));
    double x = x(bins.get(0).from());
    parts.add(
        Markup.of(
            "<g class=\"%s\"><path class=\"area\" d=\"M%s %s%sV%sZ\"/>"
                + "<path class=\"line\" d=\"M%s %s%s\"/></g>",
            cssClass, x, y(0), line, y(0), x, y(bins.get(0).value()), line));
  }

  SvgPlot bars(String cssClass, List<Bin> bins) {
    for (Bin bin : bins) {
      parts.add(
          Markup.of(
              "<path class=\"bar %s\" d=\"M%s %sV%sH%sV%sZ\"/>",
              cssClass, x(bin.from()), y(0), y(bin.value()), x(bin.to()), y(0)));
    }
    return this;
  }

  /** A dashed upright line. */
  SvgPlot mark(double at) {
    parts.add(Markup.of("<path class=\"mark\" d=\"M%s %sV%s\"/>", x(at), y(0), TOP));
    return this;
  }

  /** {@code description} is for those who cannot see it. */
  Markup markup(String description) {
    return Markup.of(
        "<svg viewBox=\"0 0 %s %s\" role=\"img\" aria-label=\"%s\">%s</svg>",
        width, height, description, Markup.join(parts.stream()));
  }

  private double x(double value) {
    return LEFT + (width - LEFT - RIGHT) * (value - across.from()) / (across.to() - across.from());
  }

  private double y(double value) {
    return height - BOTTOM - (height - BOTTOM - TOP) * value / top;
  }
}
