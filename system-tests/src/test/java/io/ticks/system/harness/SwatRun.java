package io.ticks.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ArrayFile;
import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.CaptureSource;
import io.ticks.capture.ReadListener;
import io.ticks.schemas.Trigger;
import io.ticks.stack.Ports;
import java.io.IOException;
import java.net.Inet4Address;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The main scenario: real triggers of eight boards, and the events that the real SWAT formed. */
public final class SwatRun {
  /** On that bench, a wider window joins triggers that SWAT did not. */
  public static final long WINDOW_NANOS = 100;

  public static final String WINDOW = "--window=" + WINDOW_NANOS + "ns";

  private SwatRun() {}

  public static Path capture() {
    return Checkout.data("swat-obs97/bunches.pcap");
  }

  public static Path arrayFile() {
    return Checkout.data("swat-obs97/array.csv");
  }

  /** The run's telescopes, each with a free port on 127.0.0.1. */
  public static TelescopeArray array() throws InvalidFileException, IOException {
    Inet4Address loopback = Ports.loopback();
    return new TelescopeArray(
        ArrayFile.read(arrayFile()).telescopes().stream()
            .map(board -> board.withBoard(loopback, Ports.free()))
            .toList());
  }

  /**
   * Sends the capture to a running connector and app, and checks all that {@code recorder} gets.
   */
  public static void replayAndCheck(TelescopeArray target, Recorder recorder) throws Exception {
    replay(target);
    check(recorder);
  }

  /** Sends each telescope's bunches from its address in {@code target} to its port on 127.0.0.1. */
  public static void replay(TelescopeArray target) throws Exception {
    try (CaptureSource source =
        CaptureSource.open(List.of(capture()), ArrayFile.read(arrayFile()), ReadListener.SILENT)) {
      source.replay(target, 1);
    }
  }

  public static void check(Recorder recorder) throws IOException {
    Eventually.findsExactly(events(), recorder);
    List<String> triggers = rows("triggers.csv");
    assertThat(triggers).hasSize(999);
    Eventually.await("the triggers").until(() -> recorder.triggers().size() >= triggers.size());
    assertThat(recorder.triggers()).map(SwatRun::row).containsExactlyInAnyOrderElementsOf(triggers);
    assertThat(recorder.incidents("lost")).isEmpty();
  }

  /** SWAT's 299 events. */
  public static List<Event> events() throws IOException {
    List<Event> events = rows("coincidences.csv").stream().map(SwatRun::event).toList();
    assertThat(events).hasSize(299);
    return events;
  }

  private static Event event(String row) {
    String[] cells = row.split(",");
    return new Event(
        1,
        Long.parseLong(cells[0]) * 1_000_000_000 + Long.parseLong(cells[1]),
        Arrays.stream(cells[3].split(" ")).map(Integer::valueOf).toList());
  }

  private static String row(Trigger t) {
    return t.getTelescopeId()
        + ","
        + t.getTaiSeconds()
        + ","
        + t.getNanoseconds()
        + ","
        + t.getReadoutCounter();
  }

  static List<String> rows(String name) throws IOException {
    List<String> lines = Files.readAllLines(Checkout.data("swat-obs97/" + name));
    return lines.subList(1, lines.size());
  }
}
