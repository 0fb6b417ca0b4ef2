package io.ticks.capture;

import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.pcap.CapturedDatagram;
import io.ticks.engine.OfflineResults;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.errors.InputException;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Trigger;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The boards' datagrams in a capture, to be decoded, searched or sent again. */
public final class CaptureSource implements TriggerSource {
  private static final int MOST_NAMED = 8;

  private record BoardDatagram(int telescopeId, CapturedDatagram datagram) {}

  private final CaptureParts parts;
  private final SteadyTimes datagrams;
  private final TelescopeArray array;
  private final ReadListener listener;
  private final CapturedBoards boards;
  private final IncidentTotals incidents = new IncidentTotals();
  private final Set<String> strangers = new TreeSet<>();
  private boolean triggerTypes = true;
  private long limit = Long.MAX_VALUE;
  private long taken;
  private long sent;
  private long foreign;
  private long refused;

  CaptureSource(List<GivenFile> files, TelescopeArray array, ReadListener listener)
      throws InvalidFileException {
    this.array = array;
    this.listener = listener;
    parts = new CaptureParts(files);
    datagrams = new SteadyTimes(parts);
    boards = new CapturedBoards(array);
  }

  /**
   * Opens a capture, whose files may be named in any order, to read the datagrams of these boards.
   */
  public static CaptureSource open(List<Path> paths, TelescopeArray array, ReadListener listener)
      throws InvalidFileException {
    return new CaptureSource(GivenFile.of(paths), array, listener);
  }

  /** The given array, or else the boards that an extra reading of the capture finds. */
  public static TelescopeArray boards(
      Optional<TelescopeArray> given, List<Path> paths, ReadListener listener)
      throws InvalidFileException {
    if (given.isPresent()) {
      return given.get();
    }
    List<GivenFile> files = GivenFile.of(paths);
    if (files.stream().anyMatch(GivenFile::isPipe)) {
      throw new InputException("a capture from a pipe needs --array FILE to name its boards.");
    }
    TelescopeArray array;
    try (CaptureParts parts = new CaptureParts(files)) {
      array = CapturedBoards.discover(parts, () -> listener.progress(parts.fractionRead()));
    } finally {
      listener.passEnded();
    }
    if (!array.telescopes().isEmpty()) {
      listener.say(
          array.telescopes().stream()
              .map(each -> each.id() + " is " + board(each.address().getHostAddress(), each.port()))
              .collect(Collectors.joining(", ", "with no --array, telescope ", ".")));
    }
    return array;
  }

  /** Reads no more than this many of the boards' datagrams. */
  public CaptureSource limit(long count) {
    limit = count;
    return this;
  }

  /** Says whether the SPI word is a trigger type, as it is unless told otherwise. */
  public CaptureSource triggerTypes(boolean value) {
    triggerTypes = value;
    return this;
  }

  /** Gives the triggers that the connector would publish. */
  public void decode(Consumer<Trigger> triggers) throws InvalidFileException {
    feed(CapturePipeline.decoding(array, triggerTypes, triggers, incidents), () -> true);
  }

  @Override
  public OfflineResults search(Rule rule, Policy policy, Consumer<Coincidence> found)
      throws InvalidFileException {
    OfflineResults results = new OfflineResults(found, incidents);
    feed(CapturePipeline.searching(array, rule, policy, results), () -> true);
    return results;
  }

  @Override
  public void stamps(StampSink sink, BooleanSupplier wanted) throws InvalidFileException {
    Consumer<Trigger> taker =
        t ->
            sink.add(
                t.getTelescopeId(),
                t.getTaiSeconds() * 1_000_000_000 + t.getNanoseconds(),
                t.getTimeValid(),
                t.getSpi());
    feed(CapturePipeline.decoding(array, triggerTypes, taker, incidents), wanted);
  }

  /**
   * Sends the datagrams again over loopback.
   *
   * @param target the same telescope ids as the receiver knows them: each is sent from its address,
   *     which must be a loopback address, to its port on 127.0.0.1
   * @param speed 1 for the original timing, 2 for twice as fast, infinity for no pauses
   */
  public void replay(TelescopeArray target, double speed)
      throws InvalidFileException, IOException, InterruptedException {
    try (Replayer replayer = new Replayer(target, speed, Replayer.LONGEST_PAUSE, listener::say)) {
      for (BoardDatagram next = next(); next != null; next = next()) {
        replayer.send(next.telescopeId(), next.datagram());
        sent++;
      }
    } finally {
      listener.passEnded();
    }
  }

  /** How many datagrams {@link #replay} has sent, even if it was interrupted. */
  public long sent() {
    return sent;
  }

  /** How many of the boards' datagrams have been read. */
  public long datagrams() {
    return taken;
  }

  /** What was wrong with the file itself, a line each. */
  public List<String> warnings() {
    return Stream.concat(parts.warnings().stream(), datagrams.warning().stream()).toList();
  }

  /** Feeds the datagrams while {@code wanted}, and finishes even where the file is damaged. */
  private void feed(CapturePipeline pipeline, BooleanSupplier wanted) throws InvalidFileException {
    try {
      for (BoardDatagram next; wanted.getAsBoolean() && (next = next()) != null; ) {
        pipeline.datagram(
            next.telescopeId(), next.datagram().timeNanos(), next.datagram().payload());
      }
    } catch (InvalidFileException damage) {
      pipeline.finish();
      throw damage;
    } finally {
      listener.passEnded();
    }
    pipeline.finish();
    refused = pipeline.refused();
  }

  /** The next datagram of a board of the array, or null at the end. */
  private @Nullable BoardDatagram next() throws InvalidFileException {
    for (CapturedDatagram datagram; taken < limit && (datagram = datagrams.next()) != null; ) {
      listener.progress(parts.fractionRead());
      Telescope telescope = boards.senderOf(datagram);
      if (telescope != null) {
        taken++;
        return new BoardDatagram(telescope.id(), datagram);
      }
      foreign++;
      if (strangers.size() < MOST_NAMED && CapturedBoards.looksLikeBunch(datagram)) {
        strangers.add(board(datagram.source().getHostAddress(), datagram.port()));
      }
    }
    return null;
  }

  @Override
  public void report() {
    warnings().forEach(warning -> listener.say("warning: " + warning));
    if (!parts.tunnels().isEmpty()) {
      listener.say(
          parts.name()
              + ": read the traffic inside "
              + String.join(" and ", parts.tunnels())
              + ".");
    }
    long skipped = foreign + parts.skippedPackets();
    if (skipped > 0) {
      listener.say(parts.name() + ": skipped " + skipped + " packets of other traffic.");
    }
    if (taken == 0) {
      listener.say("warning: " + parts.name() + " holds no datagram of the array's boards.");
    }
    if (refused > 0) {
      listener.say("warning: " + refused + " datagrams from boards were rejected.");
    }
    if (!strangers.isEmpty()) {
      listener.say(
          "among those skipped are bunches of boards that the array file lacks: "
              + String.join(", ", strangers)
              + ".");
    }
    incidents.report(listener);
  }

  @Override
  public void close() {
    parts.close();
  }

  private static String board(String address, int port) {
    return port == Telescope.DEFAULT_PORT ? address : address + " to port " + port;
  }
}
