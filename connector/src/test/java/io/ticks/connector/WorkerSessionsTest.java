package io.ticks.connector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.connector.internal.records.SentRecord;
import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.records.TaskOffset;
import io.ticks.protocol.BunchEncoder;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Real sockets on loopback, with a timer that the test fires. */
@Timeout(120)
class WorkerSessionsTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final long SECOND = 1_750_000_000L;

  private final List<Duration> delays = new ArrayList<>();
  private final List<Runnable> jobs = new ArrayList<>();
  private final WorkerSessions worker =
      new WorkerSessions(
          (delay, job) -> {
            delays.add(delay);
            jobs.add(job);
          });
  private final List<SessionQueue> started = new ArrayList<>();
  private final int port = freePort();
  private final Map<String, String> settings =
      new HashMap<>(
          Map.of("name", "a", "bind.address", "127.0.0.1", "boards", "1@127.0.0.1:" + port));
  private final Map<Integer, Map<String, ?>> stored = new HashMap<>();
  private final List<SourceRecord> published = new ArrayList<>();
  private long counter;

  WorkerSessionsTest() throws IOException {}

  private static int freePort() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
      return socket.getLocalPort();
    }
  }

  @AfterEach
  void closeSockets() {
    started.forEach(SessionQueue::closeSockets);
  }

  private SessionQueue start() {
    SessionQueue queue = worker.start(new TicksSourceConfig(settings), stored);
    started.add(queue);
    return queue;
  }

  private void trigger() throws IOException {
    counter++;
    ByteBuffer out = ByteBuffer.allocate(32);
    BunchEncoder.putTrigger(
        out, SECOND * 1_000_000_000 + counter * 1000, true, false, counter, 0, 0, 0, 1);
    BunchEncoder.putTailer(out, counter, counter, 0, 0, SECOND, true, true);
    try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
      socket.send(new DatagramPacket(out.array(), out.position(), LOOPBACK, port));
    }
  }

  /** Polls up to the newest trigger, as a worker does whose records reach Kafka or do not. */
  private void pollToNewest(SessionQueue queue, boolean acknowledged) throws InterruptedException {
    List<SourceRecord> records = new ArrayList<>();
    while (!values(records, "triggers", "readout_counter").contains(counter)) {
      records.addAll(queue.poll());
    }
    if (acknowledged) {
      records.forEach(record -> ((SentRecord) record).acknowledge());
      published.addAll(records);
      Map<String, Object> ofTask = new HashMap<>(records.get(records.size() - 1).sourceOffset());
      stored.put(1, TaskOffset.newest(1, SourceOffsets.offset(0, null), List.of(ofTask)));
    }
  }

  private SessionQueue startAndPublishOne() throws Exception {
    SessionQueue queue = start();
    trigger();
    pollToNewest(queue, true);
    return queue;
  }

  private static List<Object> values(List<SourceRecord> records, String topic, String field) {
    return records.stream()
        .filter(record -> record.topic().endsWith("." + topic))
        .map(record -> ((Struct) record.value()).get(field))
        .toList();
  }

  private List<Object> publishedCounters() {
    return values(published, "triggers", "readout_counter");
  }

  private void fireTimers() {
    List<Runnable> due = List.copyOf(jobs);
    jobs.clear();
    due.forEach(Runnable::run);
  }

  private void bindThePort() throws IOException {
    new DatagramSocket(port, LOOPBACK).close();
  }

  @Test
  void theNextTaskPublishesWhatKafkaDidNotTakeAndWhatCameInBetween() throws Exception {
    SessionQueue first = startAndPublishOne();
    trigger();
    pollToNewest(first, false);
    worker.stop(first, StopCause.KAFKA_AWAY);
    trigger();
    SessionQueue second = start();
    trigger();
    worker.stop(second, StopCause.KAFKA_AWAY);
    trigger();
    pollToNewest(start(), true);

    assertThat(publishedCounters()).containsExactly(1L, 2L, 3L, 4L, 5L);
    assertThat(values(published, "incidents", "message")).isEmpty();
  }

  @Test
  void aTaskThatConnectGaveUpOnIsTakenOverBeforeItStops() throws Exception {
    SessionQueue first = startAndPublishOne();
    trigger();
    SessionQueue second = start();
    assertThat(first.poll()).isEmpty();
    worker.stop(first, StopCause.KAFKA_AWAY);
    fireTimers();
    trigger();
    pollToNewest(second, true);

    assertThat(publishedCounters()).containsExactly(1L, 2L, 3L);
  }

  @Test
  void addingABoardCostsTheOthersNothing() throws Exception {
    worker.stop(startAndPublishOne(), StopCause.ORDINARY);
    trigger();
    settings.put("boards", "2@127.0.0.1:" + freePort() + ",1@127.0.0.1:" + port);
    SessionQueue next = start();
    trigger();
    pollToNewest(next, true);

    assertThat(publishedCounters()).containsExactly(1L, 2L, 3L);
  }

  @Test
  void thePortsAreHeldForLongOnlyWhileKafkaIsAway() throws Exception {
    worker.stop(start(), StopCause.ORDINARY);
    worker.stop(start(), StopCause.REGISTRY_AWAY);
    worker.stop(start(), StopCause.KAFKA_AWAY);

    assertThat(delays).map(Duration::toSeconds).containsExactly(5L, 5L, 600L);
    assertThatThrownBy(this::bindThePort).isInstanceOf(BindException.class);
    fireTimers();
    bindThePort();
  }

  @Test
  void afterTheHoldTheGapIsReportedExactlyEvenIfAStartFails() throws Exception {
    SessionQueue first = startAndPublishOne();
    trigger();
    pollToNewest(first, false);
    worker.stop(first, StopCause.ORDINARY);
    fireTimers();
    trigger();
    try (DatagramSocket taken = new DatagramSocket(port, LOOPBACK)) {
      assertThatThrownBy(this::start)
          .isInstanceOf(ConnectException.class)
          .hasMessageContaining(":" + taken.getLocalPort());
    }
    startAndPublishOne();

    assertThat(publishedCounters()).containsExactly(1L, 2L, 4L);
    assertThat(values(published, "incidents", "triggers")).containsExactly(1L);
    assertThat(values(published, "incidents", "upper_bound")).containsExactly(false);
  }

  @Test
  void inTheEndOnlyTheStoredOffsetIsLeft() throws Exception {
    worker.stop(startAndPublishOne(), StopCause.ORDINARY);
    trigger();
    fireTimers();
    fireTimers();
    startAndPublishOne();

    assertThat(publishedCounters()).containsExactly(1L, 3L);
    assertThat(values(published, "incidents", "upper_bound")).containsExactly(true);
  }

  @Test
  void anotherConnectorGetsTheHeldPortAtOnceButNoneOfTheRecords() throws Exception {
    leaveTheSecondTriggerUnpublished();
    settings.put("name", "b");
    stored.clear();
    startAndPublishOne();

    assertThat(publishedCounters()).containsExactly(1L, 3L);
  }

  @Test
  void deletingTheOffsetsStartsAfresh() throws Exception {
    leaveTheSecondTriggerUnpublished();
    stored.clear();
    startAndPublishOne();

    assertThat(publishedCounters()).containsExactly(1L, 3L);
    assertThat(values(published, "incidents", "message")).isEmpty();
  }

  @Test
  void nothingOldIsPublishedIfTheTaskHasRunInAnotherWorkerMeanwhile() throws Exception {
    SessionQueue first = leaveTheSecondTriggerUnpublished();
    stored.put(1, SourceOffsets.offset(first.sessionNumber() + 1, null));
    startAndPublishOne();

    assertThat(publishedCounters()).containsExactly(1L, 3L);
  }

  @Test
  void nothingOldIsPublishedUnderAnotherPrefix() throws Exception {
    leaveTheSecondTriggerUnpublished();
    settings.put("topic.prefix", "other");
    startAndPublishOne();

    assertThat(publishedCounters()).containsExactly(1L, 3L);
  }

  private SessionQueue leaveTheSecondTriggerUnpublished() throws Exception {
    SessionQueue first = startAndPublishOne();
    trigger();
    pollToNewest(first, false);
    worker.stop(first, StopCause.ORDINARY);
    return first;
  }
}
