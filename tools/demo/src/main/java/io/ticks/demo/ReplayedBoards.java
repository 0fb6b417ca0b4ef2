package io.ticks.demo;

import io.ticks.archive.model.RecordTimes;
import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.array.Track;
import io.ticks.capture.CaptureSource;
import io.ticks.capture.ReadListener;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A capture's boards. What is expected of them is what the same datagrams give offline. */
public final class ReplayedBoards implements DemoBoards {
  private static final int FIRST_DATAGRAMS = 1000;
  private static final int FIRST_STAMPS = 25_000;

  /** A stamp that is so far from where the replay has come is not of its time. */
  private static final long WILD_NANOS = 60_000_000_000L;

  private final List<Path> capture;
  private final TelescopeArray captured;
  private final TelescopeArray array;
  private final @Nullable Duration duration;
  private final Rule rule;
  private final Policy policy;
  private final Consumer<String> messages;
  private final Optional<Long> firstStampNanos;
  private final Thread sender = new Thread(this::send, "replay");
  private volatile boolean ending;
  private @Nullable Exception failure;
  private long startNanos;
  private long sentDatagrams;
  private long lastStampNanos;

  /** With no array file, the boards are found in the capture. */
  public ReplayedBoards(
      List<Path> capture,
      @Nullable TelescopeArray given,
      @Nullable Duration duration,
      Function<TelescopeArray, Rule> ruleOf,
      Policy policy,
      Consumer<String> messages)
      throws InvalidFileException {
    for (Path part : capture) {
      if (Files.exists(part) && !Files.isRegularFile(part)) {
        throw new InputException(part + " is read more than once, so it must be a plain file.");
      }
    }
    this.capture = capture;
    this.captured = CaptureSource.boards(Optional.ofNullable(given), capture, ReadListener.SILENT);
    this.array = DemoBoards.onLoopback(captured);
    this.duration = duration;
    this.rule = ruleOf.apply(captured);
    this.policy = policy;
    this.messages = messages;
    if (isEmpty()) {
      throw new InputException(
          capture.get(0)
              + (given == null
                  ? " holds no bunch."
                  : " holds nothing from the array's addresses; check --array, or leave it out."));
    }
    List<Long> stamps = new ArrayList<>();
    // A capture may begin with any number of heartbeats.
    for (long limit = FIRST_DATAGRAMS, read = limit;
        stamps.isEmpty() && read >= limit / 2;
        limit *= 2) {
      try (CaptureSource source = open()) {
        source
            .limit(limit)
            .decode(
                trigger -> {
                  if (stamps.size() < FIRST_STAMPS) {
                    stamps.add(RecordTimes.of(trigger));
                  }
                });
        read = source.datagrams();
      }
    }
    stamps.sort(null);
    // From the median, since a few stamps may be wild.
    firstStampNanos =
        stamps.stream()
            .filter(nanos -> stamps.get(stamps.size() / 2) - nanos < WILD_NANOS)
            .findFirst();
    if (rule.pointing() instanceof Track track) {
      try {
        firstStampNanos.ifPresent(track::requireUpAt);
      } catch (IllegalArgumentException e) {
        throw new InputException(e);
      }
    }
  }

  private boolean isEmpty() throws InvalidFileException {
    try (CaptureSource source = open()) {
      source.limit(1).decode(trigger -> {});
      return source.datagrams() == 0;
    }
  }

  private CaptureSource open() throws InvalidFileException {
    return CaptureSource.open(capture, captured, ReadListener.SILENT);
  }

  @Override
  public TelescopeArray array() {
    return array;
  }

  @Override
  public Optional<Path> start(Path directory) {
    startNanos = System.nanoTime();
    sender.setDaemon(true);
    sender.start();
    return Optional.empty();
  }

  @Override
  public long firstStampNanos(long hostNanos) {
    return firstStampNanos.orElse(hostNanos);
  }

  @Override
  public long lastStampNanos() {
    return lastStampNanos;
  }

  private void send() {
    try (CaptureSource source = CaptureSource.open(capture, captured, messages::accept)) {
      try {
        source.replay(array, 1);
      } finally {
        sentDatagrams = source.sent();
      }
      source.warnings().forEach(messages);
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
  public RecordDigest finish() throws InvalidFileException, InterruptedException {
    close();
    sender.join();
    if (failure != null) {
      throw new FailureException(ErrorText.describe(failure), failure);
    }
    RecordDigest expected = new RecordDigest();
    try (CaptureSource triggers = open();
        CaptureSource coincidences = open()) {
      long limitNanos = firstStampNanos.orElse(0L) + System.nanoTime() - startNanos + WILD_NANOS;
      triggers
          .limit(sentDatagrams)
          .decode(
              trigger -> {
                expected.add(trigger);
                long nanos = RecordTimes.of(trigger);
                lastStampNanos =
                    nanos < limitNanos ? Math.max(lastStampNanos, nanos) : lastStampNanos;
              });
      coincidences.limit(sentDatagrams).search(rule, policy, expected::add);
    }
    return expected;
  }

  @Override
  public void close() {
    ending = true;
    sender.interrupt();
  }
}
