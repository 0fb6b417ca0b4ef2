package io.ticks.cli.internal.demo;

import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.InputFile;
import io.ticks.capture.CaptureReader;
import io.ticks.capture.CapturedBoards;
import io.ticks.capture.CapturedDatagram;
import io.ticks.capture.Replayer;
import io.ticks.cli.internal.ErrorReport;
import io.ticks.cli.internal.FailureException;
import io.ticks.cli.internal.InputException;
import io.ticks.cli.internal.cluster.AppOptions;
import io.ticks.cli.internal.offline.CapturePipeline;
import io.ticks.engine.OfflineResults;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A capture's boards. What is expected of them is what the same datagrams give offline. */
final class ReplayedBoards implements DemoBoards {
  private final Path capture;
  private final TelescopeArray captured;
  private final TelescopeArray array;
  private final @Nullable Duration duration;
  private final AppOptions app;
  private final PrintWriter err;
  private final Thread sender = new Thread(this::send, "replay");
  private volatile boolean ending;
  private @Nullable Exception failure;
  private long startNanos;
  private long sentDatagrams;

  /** With no array file, the boards are found in the capture. */
  ReplayedBoards(
      Path capture,
      @Nullable TelescopeArray given,
      @Nullable Duration duration,
      AppOptions app,
      PrintWriter err)
      throws InvalidFileException {
    if (Files.exists(capture) && !Files.isRegularFile(capture)) {
      throw new InputException(capture + " is read more than once, so it must be a plain file.");
    }
    this.capture = capture;
    this.captured = given != null ? given : discover(capture);
    this.array = DemoBoards.onLoopback(captured);
    this.duration = duration;
    this.app = app;
    this.err = err;
    if (read(1, (telescope, datagram) -> {}) == 0) {
      throw new InputException(
          capture
              + (given == null
                  ? " holds no bunch."
                  : " holds nothing from the array's addresses; check --array, or leave it out."));
    }
  }

  private static TelescopeArray discover(Path capture) throws InvalidFileException {
    try (InputFile file = InputFile.open(capture)) {
      return CapturedBoards.discover(file, () -> {});
    }
  }

  @Override
  public TelescopeArray array() {
    return array;
  }

  @Override
  public void start(Path directory) {
    startNanos = System.nanoTime();
    sender.setDaemon(true);
    sender.start();
  }

  private void send() {
    try (InputFile file = InputFile.open(capture);
        Replayer replayer = new Replayer(captured, array)) {
      CaptureReader reader = new CaptureReader(file);
      replayer.replay(reader, 1, (telescope, datagram) -> sentDatagrams++);
      reader.warnings().forEach(warning -> err.println("ticks: " + warning));
    } catch (InvalidFileException | IOException | InterruptedException | RuntimeException e) {
      // An interrupt shows as any of these, depending on what the thread was doing.
      failure = ending ? null : e;
    }
  }

  @Override
  public boolean finished() {
    return !sender.isAlive()
        || (duration != null && System.nanoTime() - startNanos >= duration.toNanos());
  }

  @Override
  public Tally finish() throws InvalidFileException, InterruptedException {
    close();
    sender.join();
    if (failure != null) {
      throw new FailureException(ErrorReport.describe(failure), failure);
    }
    Tally expected = new Tally();
    CapturePipeline triggers = CapturePipeline.decoding(captured, expected::add, incident -> {});
    CapturePipeline coincidences =
        CapturePipeline.searching(
            captured,
            app.rule(captured),
            app.policy(),
            new OfflineResults(expected::add, incident -> {}));
    read(
        sentDatagrams,
        (telescope, datagram) -> {
          triggers.datagram(telescope.id(), datagram.timeNanos(), datagram.payload());
          coincidences.datagram(telescope.id(), datagram.timeNanos(), datagram.payload());
        });
    triggers.finish();
    coincidences.finish();
    return expected;
  }

  /** Reads the boards' first datagrams, and says how many there were. */
  private long read(long limit, BiConsumer<Telescope, CapturedDatagram> listener)
      throws InvalidFileException {
    CapturedBoards boards = new CapturedBoards(captured);
    long count = 0;
    try (InputFile file = InputFile.open(capture)) {
      CaptureReader reader = new CaptureReader(file);
      for (CapturedDatagram next; count < limit && (next = reader.next()) != null; ) {
        Telescope telescope = boards.senderOf(next);
        if (telescope != null) {
          listener.accept(telescope, next);
          count++;
        }
      }
    }
    return count;
  }

  @Override
  public void close() {
    ending = true;
    sender.interrupt();
  }
}
