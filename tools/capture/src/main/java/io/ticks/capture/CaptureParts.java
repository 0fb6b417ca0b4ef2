package io.ticks.capture;

import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.capture.pcap.CaptureReader;
import io.ticks.capture.pcap.CapturedDatagram;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The datagrams of a capture that may lie in several files. One file is open at a time. */
final class CaptureParts implements AutoCloseable {
  private final List<GivenFile> parts;
  private final String name;
  private final List<String> warnings = new ArrayList<>();
  private final Set<String> tunnels = new TreeSet<>();
  private int index;
  private InputFile file;
  private CaptureReader reader;
  private long skippedPackets;

  CaptureParts(List<GivenFile> given) throws InvalidFileException {
    parts = inOrder(given);
    begin();
    name = parts.size() == 1 ? file.name() : file.name() + " and " + (parts.size() - 1) + " more";
  }

  /**
   * By their times, since a shell puts part 10 before part 2, and a ring of files begins anywhere.
   */
  private static List<GivenFile> inOrder(List<GivenFile> given) throws InvalidFileException {
    List<GivenFile> parts = given.stream().filter(part -> !part.isEmpty()).toList();
    if (parts.size() < 2 || parts.stream().anyMatch(GivenFile::isPipe)) {
      return parts.isEmpty() ? given : parts;
    }
    Map<GivenFile, Long> starts = new HashMap<>();
    for (GivenFile part : parts) {
      starts.put(part, startNanos(part));
    }
    return parts.stream()
        .sorted(
            Comparator.comparingLong((GivenFile part) -> starts.getOrDefault(part, 0L))
                .thenComparingInt(part -> part.name().length()))
        .toList();
  }

  /** The middle one of the first three times, so that one wrong date cannot misplace a part. */
  private static long startNanos(GivenFile part) throws InvalidFileException {
    List<Long> times = new ArrayList<>();
    try (InputFile file = part.open()) {
      CaptureReader reader = new CaptureReader(file);
      try {
        for (CapturedDatagram next; times.size() < 3 && (next = reader.next()) != null; ) {
          times.add(next.timeNanos());
        }
      } catch (InvalidFileException damage) {
        // It is reported when its turn comes, after all that is sound.
      }
    }
    times.sort(null);
    return times.isEmpty() ? Long.MAX_VALUE : times.get((times.size() - 1) / 2);
  }

  private void begin() throws InvalidFileException {
    file = parts.get(index).open();
    try {
      reader = new CaptureReader(file);
    } catch (InvalidFileException e) {
      file.close();
      throw e;
    }
  }

  /** The next datagram, or null at the end of the last part. */
  @Nullable CapturedDatagram next() throws InvalidFileException {
    CapturedDatagram datagram = reader.next();
    while (datagram == null && index + 1 < parts.size()) {
      warnings.addAll(reader.warnings());
      tunnels.addAll(reader.tunnels());
      skippedPackets += reader.skippedPackets();
      file.close();
      index++;
      begin();
      datagram = reader.next();
    }
    return datagram;
  }

  String name() {
    return name;
  }

  double fractionRead() {
    return (index + file.fractionRead()) / parts.size();
  }

  /** Packets so far that held no whole UDP datagram. */
  long skippedPackets() {
    return skippedPackets + reader.skippedPackets();
  }

  List<String> warnings() {
    return Stream.concat(warnings.stream(), reader.warnings().stream()).toList();
  }

  List<String> tunnels() {
    return Stream.concat(tunnels.stream(), reader.tunnels().stream()).distinct().sorted().toList();
  }

  @Override
  public void close() {
    file.close();
  }
}
