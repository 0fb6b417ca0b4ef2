package io.ticks.archive.render;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A piece of HTML or SVG. Text can enter it only as an argument, and is escaped on the way. */
final class Markup {
  private final String source;

  private Markup(String source) {
    this.source = source;
  }

  /** Fills each {@code %s} of the template. Arguments that are markup go in as they are. */
  @SuppressWarnings("AnnotateFormatMethod") // Any type fits %s, so there is nothing to check.
  static Markup of(String template, Object... arguments) {
    return new Markup(template.formatted(Arrays.stream(arguments).map(Markup::source).toArray()));
  }

  static Markup join(Stream<Markup> pieces) {
    return new Markup(pieces.map(Markup::toString).collect(Collectors.joining("\n")));
  }

  private static String source(Object argument) {
    if (argument instanceof Markup markup) {
      return markup.source;
    }
    if (argument instanceof Double coordinate) {
      return String.format(Locale.ROOT, "%.1f", coordinate);
    }
    return argument
        .toString()
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("\\p{Cc}", "\uFFFD");
  }

  @Override
  public String toString() {
    return source;
  }
}
