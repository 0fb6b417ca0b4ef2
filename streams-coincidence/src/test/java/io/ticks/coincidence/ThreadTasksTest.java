package io.ticks.coincidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.junit.jupiter.api.Test;

class ThreadTasksTest {
  private record Sent(byte[] packet, Headers headers) {}

  private final ThreadTasks tasks = new ThreadTasks();
  private final Deque<Sent> uncommitted = new ArrayDeque<>();
  private final Deque<Sent> topic = new ArrayDeque<>();
  private final List<Integer> taken = new ArrayList<>();
  private final PacketLink link =
      new PacketLink((packet, headers) -> uncommitted.add(new Sent(packet, headers)));
  private final ThreadTasks.RouterTask router =
      new ThreadTasks.RouterTask(List.of(link), () -> {}, Runnable::run);
  private final ThreadTasks.EngineTask engine =
      new ThreadTasks.EngineTask(this::take, () -> {}, this::checkpoint, Runnable::run);
  private int routed;
  private int checkpointed;
  private int throughTopic;

  ThreadTasksTest() {
    tasks.open(router);
    tasks.open(0, engine);
  }

  @Test
  void packetsComeOnceAndInOrderWhicheverWayTheyGo() {
    SplittableRandom random = new SplittableRandom(7);
    for (int step = 0; step < 20_000; step++) {
      switch (random.nextInt(8)) {
        case 0, 1 -> route();
        case 2 -> commit();
        case 3 -> tasks.run(0, engine);
        default -> readOne();
      }
    }
    commit();
    while (!topic.isEmpty()) {
      readOne();
    }
    assertThat(taken).isEqualTo(IntStream.range(0, routed).boxed().toList());
    assertThat(throughTopic).isBetween(100, routed - 100);
  }

  @Test
  void theTopicIsSkippedOnceTheEngineHasCaughtUp() {
    catchUp();
    route();
    commit();
    assertThat(taken).containsExactly(0, 1);
    assertThat(topic).isEmpty();
  }

  @Test
  void nothingCommitsOnceOneSideOfAHandoverHasClosed() {
    catchUp();
    route();
    tasks.close(engine);
    assertThatThrownBy(tasks::beforeCommit).isInstanceOf(TaskMigratedException.class);

    tasks.close(router);
    routed = checkpointed;
    tasks.open(router);
    route();
    commit();
    assertThat(topic).hasSize(1);
  }

  @Test
  void nothingCommitsOnceStreamsHasAbortedTheTransactionToCloseOneTask() throws IOException {
    catchUp();
    route();
    // Streams flushes even a task that it gives up, which looks like a commit.
    tasks.beforeCommit();
    tasks.close(engine);
    abort();
    tasks.open(0, engine);
    assertThatThrownBy(tasks::beforeCommit).isInstanceOf(TaskMigratedException.class);
  }

  @Test
  void anAbortThatNoTaskOutlivesHoldsUpNoLaterOne() throws IOException {
    tasks.close(engine);
    tasks.close(router);
    abort();
    tasks.open(router);
    route();
    commit();
    assertThat(topic).hasSize(1);
  }

  /** As Streams does it, though with no broker there is no transaction to abort. */
  private void abort() throws IOException {
    var clients = new StreamsClients(new ReadPositions(), ThreadLocal.withInitial(() -> tasks));
    try (var mute = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
        var producer =
            clients.getProducer(
                Map.of(
                    "bootstrap.servers",
                    "127.0.0.1:" + mute.getLocalPort(),
                    // Closing waits this long for the broker's answers.
                    "request.timeout.ms",
                    100))) {
      assertThatThrownBy(producer::abortTransaction).isInstanceOf(IllegalStateException.class);
    }
  }

  private void catchUp() {
    route();
    commit();
    readOne();
  }

  private void route() {
    link.add(ByteBuffer.allocate(Integer.BYTES).putInt(routed++).array());
    tasks.pass(router);
  }

  private void readOne() {
    Sent sent = topic.poll();
    if (sent != null) {
      throughTopic++;
      take(sent.packet());
      tasks.arrived(0, sent.headers());
      tasks.run(0, engine);
    }
  }

  private void commit() {
    tasks.beforeCommit();
    topic.addAll(uncommitted);
    uncommitted.clear();
    assertThat(checkpointed + topic.size()).as("packets that the commit holds").isEqualTo(routed);
  }

  private void take(byte[] packet) {
    taken.add(ByteBuffer.wrap(packet).getInt());
  }

  private void checkpoint() {
    checkpointed = taken.size();
  }
}
