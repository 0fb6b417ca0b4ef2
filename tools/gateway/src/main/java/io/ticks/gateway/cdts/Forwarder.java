package io.ticks.gateway.cdts;

import io.ticks.client.LoggedSegment;
import io.ticks.protocol.CdtsRecord;
import java.io.IOException;
import java.net.Inet4Address;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * Copies triggers to a receiver. The receiver acknowledges nothing, so an offset is committed only
 * when the connection has outlived its records by a while.
 */
public final class Forwarder {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration SETTLE = Duration.ofSeconds(1);

  private interface KafkaStep<T> {
    T run() throws IOException, InterruptedException;
  }

  private final TriggerFeed feed;
  private final SenderAddresses addresses;
  private final BooleanSupplier stopping;
  private final @Nullable Duration idleExit;
  private final int[] version = version();
  private final Consumer<String> warnings;
  private long forwarded;
  private long activeNanos;

  public Forwarder(
      TriggerFeed feed,
      SenderAddresses addresses,
      BooleanSupplier stopping,
      @Nullable Duration idleExit,
      Consumer<String> warnings) {
    this.warnings = warnings;
    this.feed = feed;
    this.addresses = addresses;
    this.stopping = stopping;
    this.idleExit = idleExit;
  }

  /** Records written to any connection, repeats included. */
  public long forwarded() {
    return forwarded;
  }

  /** Forwards from the committed offsets until it is stopped or idle. */
  public void forward(CdtsConnection receiver) throws IOException, InterruptedException {
    feed.rewind();
    long mark = feed.mark();
    long markedNanos = System.nanoTime();
    activeNanos = markedNanos;
    while (!stopping.getAsBoolean() && !isIdle()) {
      List<LoggedSegment> segments = throughOutage(() -> feed.poll(POLL));
      ByteBuffer records = throughOutage(() -> encode(segments));
      receiver.requireOpen();
      if (!receiver.write(records, stopping)) {
        return;
      }
      forwarded += records.limit() / CdtsRecord.BYTES;
      long now = System.nanoTime();
      activeNanos = segments.isEmpty() ? activeNanos : now;
      if (now - markedNanos >= SETTLE.toNanos()) {
        commit(mark);
        mark = feed.mark();
        markedNanos = System.nanoTime();
      }
    }
    receiver.finish(SETTLE);
    feed.commit(feed.mark());
  }

  private void commit(long mark) throws IOException, InterruptedException {
    throughOutage(
        () -> {
          feed.commit(mark);
          return mark;
        });
  }

  /** Waits for Kafka with the connection open, since a new one would begin with repeats. */
  private <T> T throughOutage(KafkaStep<T> step) throws IOException, InterruptedException {
    for (boolean told = false; ; told = true) {
      try {
        return step.run();
      } catch (RetriableException e) {
        if (stopping.getAsBoolean()) {
          throw e;
        }
        if (!told) {
          warnings.accept("Kafka does not answer; waiting for it.");
        }
        Thread.sleep(POLL.toMillis());
        activeNanos = System.nanoTime();
      }
    }
  }

  private boolean isIdle() {
    return idleExit != null
        && System.nanoTime() - activeNanos > idleExit.toNanos()
        && !feed.isBehind();
  }

  private ByteBuffer encode(List<LoggedSegment> segments) throws IOException {
    ByteBuffer out =
        ByteBuffer.allocate(
            segments.stream().mapToInt(LoggedSegment::size).sum() * CdtsRecord.BYTES);
    for (LoggedSegment segment : segments) {
      Inet4Address address = addresses.addressOf(segment.telescopeId(), segment.session());
      for (int i = 0; i < segment.size(); i++) {
        new CdtsRecord(
                segment.stampNanos(i),
                address,
                segment.readoutCounter(i),
                segment.busyCounter(i),
                segment.ppsCounter(i),
                segment.clockCounter(i),
                segment.spi(i),
                segment.timeValid(i),
                /* running= */ true,
                segment.busy(i),
                segment.placeInBunch(i))
            .put(out, version[0], version[1], version[2]);
      }
    }
    return out.flip();
  }

  private static int[] version() {
    String text = Forwarder.class.getPackage().getImplementationVersion();
    Matcher parts =
        Pattern.compile("(\\d+)\\.(\\d+)\\.(\\d+)").matcher(Objects.requireNonNullElse(text, ""));
    int[] numbers = new int[3];
    for (int i = 0; i < numbers.length && parts.lookingAt(); i++) {
      numbers[i] = Integer.parseInt(parts.group(i + 1));
    }
    return numbers;
  }
}
