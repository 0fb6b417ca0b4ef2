package io.ticks.benchmarks.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;

/**
 * The least that a source can do. With {@code ports} it forwards datagrams undecoded; without, it
 * emits ready-made values of {@code bytes} bytes as fast as Connect takes them.
 */
public final class BaselineConnector extends SourceConnector {
  private Map<String, String> settings = Map.of();

  @Override
  public String version() {
    return "1";
  }

  @Override
  public ConfigDef config() {
    return new ConfigDef();
  }

  @Override
  public void start(Map<String, String> settings) {
    this.settings = settings;
  }

  @Override
  public Class<? extends Task> taskClass() {
    return BaselineTask.class;
  }

  @Override
  public List<Map<String, String>> taskConfigs(int maxTasks) {
    return List.of(settings);
  }

  @Override
  public void stop() {}

  /** Its records are keyed by board, as ours are. */
  public static final class BaselineTask extends SourceTask {
    private static final List<String> KEYS = List.of("1", "2", "3", "4", "5", "6", "7", "8");
    private static final int RECORDS_PER_KEY = 512;

    private final List<DatagramChannel> channels = new ArrayList<>();
    private final ByteBuffer datagram = ByteBuffer.allocateDirect(2048);
    private String topic = "";
    private byte[] readyMade = {};

    @Override
    public String version() {
      return "1";
    }

    @Override
    public void start(Map<String, String> settings) {
      topic = settings.getOrDefault("topic", "");
      readyMade = new byte[Integer.parseInt(settings.getOrDefault("bytes", "0"))];
      try {
        for (String port : settings.getOrDefault("ports", "").lines().toList()) {
          DatagramChannel channel =
              DatagramChannel.open().setOption(StandardSocketOptions.SO_RCVBUF, 16 << 20);
          channels.add(channel);
          channel
              .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(port)))
              .configureBlocking(false);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public List<SourceRecord> poll() throws InterruptedException {
      List<SourceRecord> records = new ArrayList<>();
      for (int board = 0; board < KEYS.size(); board++) {
        for (int i = 0; i < RECORDS_PER_KEY; i++) {
          byte[] value = channels.isEmpty() ? readyMade : receive(channels.get(board));
          if (value.length == 0) {
            break;
          }
          records.add(
              new SourceRecord(
                  null,
                  null,
                  topic,
                  Schema.STRING_SCHEMA,
                  KEYS.get(board),
                  Schema.BYTES_SCHEMA,
                  value));
        }
      }
      if (records.isEmpty()) {
        Thread.sleep(1);
      }
      return records;
    }

    private byte[] receive(DatagramChannel channel) {
      try {
        channel.receive(datagram.clear());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      byte[] value = new byte[datagram.flip().remaining()];
      datagram.get(value);
      return value;
    }

    @Override
    public void stop() {
      try {
        for (DatagramChannel channel : channels) {
          channel.close();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
