package io.ticks.cli.internal.offline;

import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.InputFile;
import io.ticks.capture.CaptureReader;
import io.ticks.capture.CapturedBoards;
import io.ticks.capture.CapturedDatagram;
import io.ticks.cli.internal.InputException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** Reads a capture for a command, and tells the user what was passed over. */
final class CaptureInput {
  private static final int MOST_NAMED = 8;

  private final InputFile file;
  private final PrintWriter err;
  private final CaptureReader reader;
  private final CapturedBoards boards;
  private final Set<String> strangers = new TreeSet<>();
  private long taken;
  private long foreign;
  private long refused;

  CaptureInput(InputFile file, TelescopeArray array, PrintWriter err) throws InvalidFileException {
    this.file = file;
    this.err = err;
    reader = new CaptureReader(file);
    boards = new CapturedBoards(array);
  }

  /** The given array, or else the boards that an extra reading of the capture finds. */
  static TelescopeArray boards(Optional<TelescopeArray> given, Path path, PrintWriter err)
      throws InvalidFileException {
    if (given.isPresent()) {
      return given.get();
    }
    if (path.toString().equals("-") || (Files.exists(path) && isPipe(path))) {
      throw new InputException("a capture from a pipe needs --array FILE to name its boards.");
    }
    TelescopeArray array;
    try (InputFile file = InputFile.open(path);
        ProgressBar progress = new ProgressBar(file, err, false)) {
      array = CapturedBoards.discover(file, progress::update);
    }
    if (!array.telescopes().isEmpty()) {
      err.println(
          array.telescopes().stream()
              .map(each -> each.id() + " is " + board(each.address().getHostAddress(), each.port()))
              .collect(Collectors.joining(", ", "ticks: with no --array, telescope ", ".")));
    }
    return array;
  }

  private static boolean isPipe(Path path) {
    return !Files.isRegularFile(path) && !Files.isDirectory(path);
  }

  /**
   * Feeds the boards' datagrams while {@code wanted}, and finishes even where the file is damaged.
   */
  void feed(CapturePipeline pipeline, boolean printsMeanwhile, BooleanSupplier wanted)
      throws InvalidFileException {
    try (ProgressBar progress = new ProgressBar(file, err, printsMeanwhile)) {
      for (CapturedDatagram datagram = reader.next();
          datagram != null && wanted.getAsBoolean();
          datagram = reader.next()) {
        progress.update();
        Telescope telescope = boards.senderOf(datagram);
        if (telescope != null) {
          taken++;
          pipeline.datagram(telescope.id(), datagram.timeNanos(), datagram.payload());
        } else {
          foreign++;
          if (strangers.size() < MOST_NAMED && CapturedBoards.looksLikeBunch(datagram)) {
            strangers.add(board(datagram.source().getHostAddress(), datagram.port()));
          }
        }
      }
    } catch (InvalidFileException damage) {
      pipeline.finish();
      throw damage;
    }
    pipeline.finish();
    refused = pipeline.refused();
  }

  void report() {
    report(file, reader, taken, foreign + reader.skippedPackets(), err);
    if (refused > 0) {
      err.println("ticks: warning: " + refused + " datagrams from boards were rejected.");
    }
    if (!strangers.isEmpty()) {
      err.println(
          "ticks: among those skipped are bunches of boards that the array file lacks: "
              + String.join(", ", strangers)
              + ".");
    }
  }

  static void report(
      InputFile file, CaptureReader reader, long taken, long skipped, PrintWriter err) {
    reader.warnings().forEach(warning -> err.println("ticks: warning: " + warning));
    if (skipped > 0) {
      err.println("ticks: " + file.name() + ": skipped " + skipped + " packets of other traffic.");
    }
    if (taken == 0) {
      err.println("ticks: warning: " + file.name() + " holds no datagram of the array's boards.");
    }
  }

  private static String board(String address, int port) {
    return port == Telescope.DEFAULT_PORT ? address : address + " to port " + port;
  }
}
