package io.ticks.cli.internal.stack;

import io.ticks.cli.internal.print.RecordPrinter;
import io.ticks.demo.CameraTally;
import io.ticks.demo.DemoResult;
import io.ticks.demo.RecordDigest;
import io.ticks.schemas.Coincidence;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** Prints a demo's coincidences at a pace that people can read, and its result. */
final class DemoPrinter {
  private static final long SAMPLE_NANOS = 200_000_000;

  private final RecordPrinter printer;
  private final long shownInFull;
  private long seen;
  private long shownNanos;

  /** After the first {@code shownInFull} coincidences it shows only a sample. */
  DemoPrinter(RecordPrinter printer, long shownInFull) {
    this.printer = printer;
    this.shownInFull = shownInFull;
  }

  void show(List<Coincidence> coincidences) {
    for (Coincidence coincidence : coincidences) {
      long taiNanos = coincidence.getTaiSeconds() * 1_000_000_000 + coincidence.getNanoseconds();
      if (++seen <= shownInFull || Math.abs(taiNanos - shownNanos) >= SAMPLE_NANOS) {
        shownNanos = taiNanos;
        printer.print(coincidence);
      }
    }
    printer.flush();
  }

  static void summarize(DemoResult result, PrintWriter out) {
    RecordDigest expected = result.expected();
    RecordDigest found = result.found();
    out.println();
    line(out, "triggers sent", expected.triggers());
    line(out, "triggers published", found.triggers());
    line(out, "triggers lost", result.lost());
    line(out, "coincidences expected", expected.coincidences());
    line(out, "coincidences found", found.coincidences());
    if (result.uncompared() > 0) {
      line(out, "more after the step", result.uncompared());
    }
    if (result.agrees() && result.uncompared() > 0) {
      out.println("OK: every trigger matches, and every coincidence up to the clock's step.");
    } else if (result.agrees()) {
      out.println("OK: every trigger and coincidence matches, to the nanosecond.");
    } else if (expected.sameTriggers(found)) {
      out.println("MISMATCH: the coincidences found are not those expected.");
    } else {
      out.println("MISMATCH: the triggers published are not those sent.");
    }
    result.cameras().ifPresent(cameras -> summarize(cameras, out));
  }

  private static void summarize(CameraTally cameras, PrintWriter out) {
    out.println();
    line(out, "shower triggers", cameras.showers());
    line(out, "  dropped", cameras.showersDropped());
    line(out, "lone triggers", cameras.lone());
    out.println(
        String.format(
            Locale.ROOT,
            "%-22s %10d (%.1f%%)",
            "  dropped:",
            cameras.loneDropped(),
            100.0 * cameras.loneDropped() / Math.max(1, cameras.lone())));
    line(out, "kept with no verdict", cameras.unjudged());
    if (cameras.passed()) {
      out.println("OK: cameras that obey the verdicts lose no shower.");
    } else if (cameras.showersDropped() > 0) {
      out.println("SHOWERS LOST: the verdicts told cameras to drop triggers of true showers.");
    } else {
      out.println("NO VERDICTS: none came for any trigger.");
    }
  }

  private static void line(PrintWriter out, String name, long count) {
    out.println(String.format(Locale.ROOT, "%-22s %10d", name + ":", count));
  }
}
