package io.ticks.gateway.cdts;

import io.ticks.array.Telescope;
import io.ticks.client.Cluster;
import io.ticks.schemas.Status;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.model.ForeignRecordException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Finds the address that a trigger came from: in the array file, or else in the status topic. */
public final class SenderAddresses implements AutoCloseable {
  private static final Pattern DOTTED = Pattern.compile("(\\d{1,3}\\.){3}\\d{1,3}");
  private static final long FIRST_SEARCH_RECORDS = 1024;
  private static final Duration POLL = Duration.ofMillis(100);
  // A board's first trigger can overtake its first status record.
  private static final Duration STATUS_WAIT = Duration.ofSeconds(3);

  private record BoardInSession(int telescopeId, long session) {}

  private final Map<Integer, Inet4Address> given = new HashMap<>();
  private final Map<BoardInSession, Inet4Address> published = new HashMap<>();
  private final Map<Integer, Inet4Address> ofAnySession = new HashMap<>();
  private final String topic;
  private final TicksSerde<Status> serde;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Consumer<String> warnings;

  public SenderAddresses(
      Cluster cluster, String group, List<Telescope> array, Consumer<String> warnings) {
    this.warnings = warnings;
    array.forEach(telescope -> given.put(telescope.id(), telescope.address()));
    topic = cluster.topics().status();
    serde = TicksSerde.of(Status.class, cluster.clientConfig());
    consumer = AssignedConsumers.open(cluster, group);
  }

  Inet4Address addressOf(int telescopeId, long session) throws UnknownHostException {
    BoardInSession source = new BoardInSession(telescopeId, session);
    Inet4Address address = given.getOrDefault(telescopeId, published.get(source));
    if (address == null) {
      address = search(source);
      published.put(source, address);
    }
    return address;
  }

  /** Reads ever more of the topic's end, since all of it may be days long. */
  private Inet4Address search(BoardInSession source) throws UnknownHostException {
    List<TopicPartition> partitions = AssignedConsumers.partitions(consumer, topic);
    if (!partitions.isEmpty()) {
      consumer.assign(partitions);
      Map<TopicPartition, Long> firsts = consumer.beginningOffsets(partitions);
      long back = FIRST_SEARCH_RECORDS;
      while (!readEnd(firsts, back) && !published.containsKey(source)) {
        back *= 8;
      }
      long deadline = System.nanoTime() + STATUS_WAIT.toNanos();
      while (!published.containsKey(source) && deadline - System.nanoTime() > 0) {
        consumer.poll(POLL).forEach(this::note);
      }
    }
    Inet4Address found = published.getOrDefault(source, ofAnySession.get(source.telescopeId()));
    if (found != null) {
      return found;
    }
    warnings.accept(
        "%s has no address for telescope %d, so its records carry 0.0.0.0; give --array FILE."
            .formatted(topic, source.telescopeId()));
    return (Inet4Address) InetAddress.getByAddress(new byte[4]);
  }

  /** Says whether that was the whole topic. */
  private boolean readEnd(Map<TopicPartition, Long> firsts, long back) {
    boolean whole = true;
    Map<TopicPartition, Long> ends = consumer.endOffsets(firsts.keySet());
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      long first = firsts.getOrDefault(end.getKey(), 0L);
      consumer.seek(end.getKey(), Math.max(first, end.getValue() - back));
      whole &= end.getValue() - back <= first;
    }
    while (ends.entrySet().stream().anyMatch(e -> consumer.position(e.getKey()) < e.getValue())) {
      consumer.poll(POLL).forEach(this::note);
    }
    return whole;
  }

  private void note(ConsumerRecord<byte[], byte[]> record) {
    Status status = read(record);
    String text = status == null ? "" : status.getAddress().toString();
    try {
      if (status != null
          && DOTTED.matcher(text).matches()
          && InetAddress.getByName(text) instanceof Inet4Address address) {
        published.put(new BoardInSession(status.getTelescopeId(), status.getSession()), address);
        ofAnySession.put(status.getTelescopeId(), address);
      }
    } catch (UnknownHostException notAnAddress) {
      // The search goes on, and reports if it finds nothing.
    }
  }

  private @Nullable Status read(ConsumerRecord<byte[], byte[]> record) {
    try {
      return serde.deserializer().deserialize(topic, record.headers(), record.value());
    } catch (ForeignRecordException e) {
      return null;
    }
  }

  /** Makes a search that is waiting for the registry or for Kafka fail. Any thread may call it. */
  public void stopWaiting() {
    serde.close();
    consumer.wakeup();
  }

  @Override
  public void close() {
    serde.close();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
