package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchDecoder;
import io.ticks.protocol.MalformedBunchException;
import io.ticks.schemas.internal.RecordForm;
import io.ticks.simulator.SimulatedBoard;
import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** The bridge's records are compared with the datagrams that the boards sent. */
class BridgeIT {
  private record Cdts(
      long taiNanos,
      int address,
      int readout,
      int busy,
      int pps,
      int clock,
      int spi,
      int flags,
      int position) {}

  private final List<Cdts> sent = Collections.synchronizedList(new ArrayList<>());
  private final List<List<Cdts>> connections = new CopyOnWriteArrayList<>();
  private final Map<Integer, List<Cdts>> sentByBoard = new ConcurrentHashMap<>();
  private volatile boolean cut;

  @Test
  void everyTriggerArrivesThroughABrokenConnectionAndARestart() throws Exception {
    try (Site site = Site.of(2).batches(false);
        ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        Admin admin = Admin.create(site.cluster().clientConfig())) {
      site.createTopics();
      site.deploy(Platform.shared().worker());
      Recorder recorder = site.record();
      Traffic traffic =
          site.send(new Scenario(site.array()).rateHz(500).busyShare(0.2), this::noting);
      new Thread(() -> receive(server), "cdts-receiver").start();
      String to = "127.0.0.1:" + server.getLocalPort();
      await("a backlog").until(() -> recorder.published(1) > 0);

      List<String> args =
          site.command("bridge", "--to", to, "--from-beginning", "--idle-exit", "2s");
      CompletableFuture<Command> first = CompletableFuture.supplyAsync(() -> Command.run(args));
      String group = site.name() + "-bridge-" + to.replace(':', '-');
      await("a commit").ignoreExceptions().until(() -> committed(admin, group) > 0);
      cut = true;
      await("a new connection").until(() -> connections.size() == 2);
      pause(traffic, recorder);
      assertThat(first.join().status()).as(first.join().err()).isZero();
      List<Cdts> both = new ArrayList<>(connections.get(0));
      both.addAll(connections.get(1));
      assertThat(new HashSet<>(both)).isEqualTo(new HashSet<>(sent));
      assertThat(connections.get(1)).doesNotContain(connections.get(0).get(0));

      String released = site.name() + "-released";
      commitAsAnEarlierRelease(site, admin, released);
      sent.clear();
      traffic.apply(simulation -> simulation.boards().forEach(SimulatedBoard::getReady));
      await("more triggers").until(() -> sent.size() > 200);
      pause(traffic, recorder);
      Command again = Command.run(site.command("bridge", "--to", to, "--idle-exit", "200ms"));
      assertThat(again.err()).contains("resuming").doesNotContain("warning");
      assertThat(connections.get(2)).containsExactlyInAnyOrderElementsOf(sent);

      Command.run(
          site.command("bridge", "--to", to, "--group", site.name(), "--idle-exit", "200ms"));
      assertThat(connections.get(3)).as("a new group starts at the end").isEmpty();

      Command.run(site.command("bridge", "--to", to, "--group", released, "--idle-exit", "200ms"));
      assertThat(connections.get(4)).containsAll(sent).doesNotContain(connections.get(0).get(0));
    }
  }

  @Test
  void eachBoardGoesOnceToItsOwnReceiverThoughAnotherIsAway() throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (Site site = Site.of(2).form(RecordForm.COMPACT);
        ServerSocket first = new ServerSocket(0, 5, loopback)) {
      site.createTopics();
      site.deploy(Platform.shared().worker());
      Recorder recorder = site.record();
      Traffic traffic = site.send(new Scenario(site.array()).rateHz(500), this::noting);
      await("triggers").until(() -> recorder.published(1) > 100 && recorder.published(2) > 100);
      pause(traffic, recorder);
      sendAllAgain(site);

      int awayPort = Ports.free();
      List<String> args =
          site.command(
              "bridge",
              "--to",
              "2=127.0.0.1:" + awayPort,
              "--to",
              "127.0.0.1:" + first.getLocalPort(),
              "--telescopes",
              "1",
              "--from-beginning",
              "--idle-exit",
              "200ms");
      CompletableFuture<Command> bridge = CompletableFuture.supplyAsync(() -> Command.run(args));
      assertThat(readToTheEnd(first)).isEqualTo(sentByBoard.get(0));
      try (ServerSocket second = new ServerSocket(awayPort, 5, loopback)) {
        assertThat(readToTheEnd(second)).isEqualTo(sentByBoard.get(1));
      }
      assertThat(bridge.join().status()).as(bridge.join().err()).isZero();
    }
  }

  /** Gives a group the present ends of the triggers topic, and no offset in the log. */
  private static void commitAsAnEarlierRelease(Site site, Admin admin, String group)
      throws Exception {
    Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();
    for (var record : RawTopics.read(site, site.cluster().topics().triggers())) {
      ends.put(
          new TopicPartition(record.topic(), record.partition()),
          new OffsetAndMetadata(record.offset() + 1, "1:5:0;"));
    }
    admin.alterConsumerGroupOffsets(group, ends).all().get();
  }

  /** As a task does with the records that a killed broker has stored, but not acknowledged. */
  private static void sendAllAgain(Site site) throws Exception {
    String topic = site.cluster().topics().intake();
    RawTopics.write(
        site,
        RawTopics.read(site, topic).stream()
            .map(r -> new ProducerRecord<>(topic, r.partition(), r.key(), r.value()))
            .toList());
  }

  private static List<Cdts> readToTheEnd(ServerSocket server) throws IOException {
    server.setSoTimeout((int) Eventually.PATIENCE.toMillis());
    try (Socket socket = server.accept()) {
      socket.setSoTimeout(server.getSoTimeout());
      ByteBuffer all = ByteBuffer.wrap(socket.getInputStream().readAllBytes());
      return IntStream.range(0, all.limit() / 36)
          .mapToObj(i -> parse(all.slice(36 * i, 36).order(ByteOrder.LITTLE_ENDIAN)))
          .toList();
    }
  }

  private static void pause(Traffic traffic, Recorder recorder) {
    traffic.apply(simulation -> simulation.boards().forEach(SimulatedBoard::reset));
    await("every trigger")
        .until(() -> recorder.triggers().size() == traffic.sent(1) + traffic.sent(2));
  }

  private static long committed(Admin admin, String group) throws Exception {
    return admin
        .listConsumerGroupOffsets(group)
        .partitionsToOffsetAndMetadata()
        .get()
        .values()
        .stream()
        .mapToLong(offset -> offset.offset())
        .sum();
  }

  private DatagramSink noting(DatagramSink next) {
    return (board, taiNanos, datagram, length) -> {
      Bunch b = new Bunch();
      try {
        BunchDecoder.decode(datagram, 0, length, b);
      } catch (MalformedBunchException e) {
        throw new AssertionError(e);
      }
      for (int i = 0; i < b.size(); i++) {
        // Time valid and running; a busy trigger adds the SPI busy bit and the busy flag.
        int flags = b.busy(i) ? 0xC3 : 0x03;
        Cdts record =
            new Cdts(
                b.taiNanos(i),
                0x0100007F,
                (int) b.readoutCounter(i),
                (int) b.busyCounter(i),
                b.ppsCounter(i),
                b.clockCounter(i),
                b.spi(i) & 0x7FFF,
                flags,
                i);
        sent.add(record);
        sentByBoard.computeIfAbsent(board, unused -> new CopyOnWriteArrayList<>()).add(record);
      }
      next.send(board, taiNanos, datagram, length);
    };
  }

  private void receive(ServerSocket server) {
    while (true) {
      try (Socket socket = server.accept()) {
        List<Cdts> records = Collections.synchronizedList(new ArrayList<>());
        connections.add(records);
        InputStream in = socket.getInputStream();
        for (byte[] bytes = in.readNBytes(36);
            bytes.length == 36 && !cut;
            bytes = in.readNBytes(36)) {
          records.add(parse(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)));
        }
        cut = false;
      } catch (IOException serverClosed) {
        return;
      }
    }
  }

  private static Cdts parse(ByteBuffer in) {
    return new Cdts(
        in.getLong(0),
        in.getInt(8),
        in.getInt(12),
        in.getInt(16),
        in.getInt(20),
        in.getInt(24),
        in.get(28) | (in.get(30) & 0xFF) << 7,
        in.get(29) & 0xFF,
        in.get(31));
  }
}
