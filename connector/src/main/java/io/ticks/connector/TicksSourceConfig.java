package io.ticks.connector;

import static org.apache.kafka.common.config.ConfigDef.NO_DEFAULT_VALUE;

import io.ticks.connector.internal.udp.BoardAddress;
import io.ticks.intake.Intake;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.RecordForm;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Range;
import org.apache.kafka.common.config.ConfigException;

/** The connector's settings, each defined once. docs/connector.md is generated from them. */
final class TicksSourceConfig extends AbstractConfig {
  /** No setting: the connector tells each task the telescopes of all its tasks. */
  static final String ALL_TELESCOPES = "task.all.telescopes";

  static final String BOARDS = "boards";
  static final String BIND_ADDRESS = "bind.address";
  static final String TOPIC_PREFIX = "topic.prefix";
  static final String BATCHES = "batches";
  static final String COMPACT = "compact";
  static final String TRIGGER_TYPES = "trigger.types";
  static final String RECEIVER = "receiver";
  static final String BUFFER_BYTES = "buffer.bytes";
  static final String SOCKET_BUFFER_BYTES = "socket.receive.buffer.bytes";
  static final String REORDER_WINDOW_MS = "reorder.window.ms";
  static final String RESTART_HOLD_MS = "restart.hold.ms";

  static final long MIN_BUFFER_BYTES = 64 << 10;

  TicksSourceConfig(Map<String, String> settings) {
    super(definition(), settings, false);
  }

  static ConfigDef definition() {
    return withLimits(ofBoardsAndTopics());
  }

  private static ConfigDef ofBoardsAndTopics() {
    return new ConfigDef()
        .define(
            BOARDS,
            ConfigDef.Type.LIST,
            NO_DEFAULT_VALUE,
            validator(
                "1 to " + BoardAddress.MAX_BOARDS + " boards",
                value ->
                    BoardAddress.parseAll(
                        ((List<?>) value).stream().map(String::valueOf).toList())),
            Importance.HIGH,
            "The boards, separated by commas, each as `ID@ADDRESS:PORT`: the telescope id, the IPv4 address that the board sends from, and the UDP port that it sends to (55000 if left out). Boards may share a port or an address, but not both.")
        .define(
            BIND_ADDRESS,
            ConfigDef.Type.STRING,
            "0.0.0.0",
            validator("an IPv4 address", value -> BoardAddress.parseIpv4((String) value)),
            Importance.HIGH,
            "The worker's address on which to listen. The default is all of them.")
        .define(
            BATCHES,
            ConfigDef.Type.BOOLEAN,
            false,
            Importance.HIGH,
            "Publish many triggers in each record, to `<prefix>.trigger-batches`, instead of one in each, to `<prefix>.triggers`.")
        .define(
            COMPACT,
            ConfigDef.Type.BOOLEAN,
            false,
            Importance.HIGH,
            "Publish triggers only to the log, `<prefix>.intake`, whatever `batches` says.")
        .define(
            TOPIC_PREFIX,
            ConfigDef.Type.STRING,
            Topics.DEFAULT_PREFIX,
            validator("letters, digits, `.`, `_`, `-`", value -> new Topics((String) value)),
            Importance.MEDIUM,
            "What the topics' names begin with.")
        .define(
            TRIGGER_TYPES,
            ConfigDef.Type.BOOLEAN,
            true,
            Importance.MEDIUM,
            "Whether the cameras send trigger types in the SPI word. If `false`, as on a bench that sends a counter, every trigger's class is `unknown` and busy-bit mismatches are not counted. The word is still published. `--no-trigger-types` sets it.")
        .define(
            RECEIVER,
            ConfigDef.Type.STRING,
            "",
            validator("up to 32 letters, digits, `_`, `-`", value -> checkReceiver((String) value)),
            Importance.MEDIUM,
            "A name for this connector, if another hears the same boards. Give each its own. The app then fills each one's gaps from the other.");
  }

  private static ConfigDef withLimits(ConfigDef definition) {
    return definition
        .define(
            BUFFER_BYTES,
            ConfigDef.Type.LONG,
            192L << 20,
            Range.atLeast(MIN_BUFFER_BYTES),
            Importance.MEDIUM,
            "The most heap that datagrams may take while Kafka is away or the connector is paused, shared among the tasks. A trigger takes about 14 bytes. Past it, datagrams are dropped and their triggers reported lost.")
        .define(
            RESTART_HOLD_MS,
            ConfigDef.Type.LONG,
            600_000L,
            Range.between(0, 86_400_000),
            Importance.LOW,
            "How long to go on receiving after Connect has stopped a task while Kafka is away, so that its next task loses nothing. After any other stop it is 5 s at most.")
        .define(
            SOCKET_BUFFER_BYTES,
            ConfigDef.Type.INT,
            16 << 20,
            Range.atLeast(4096),
            Importance.MEDIUM,
            "The receive buffer to ask the kernel for, on each port. Linux grants at most `net.core.rmem_max`, and the task warns when it gets less.")
        .define(
            REORDER_WINDOW_MS,
            ConfigDef.Type.INT,
            Intake.DEFAULT_REORDER_MILLIS,
            Range.between(0, 1000),
            Importance.LOW,
            "How long to wait for a datagram that was overtaken before reporting it lost. Keep it well below the app's `--max-lateness`.");
  }

  private static void checkReceiver(String name) {
    if (!name.matches("[a-zA-Z0-9_-]{0,32}")) {
      throw new IllegalArgumentException(
          "'" + name + "' must be up to 32 letters, digits, '_' or '-'");
    }
  }

  private static ConfigDef.Validator validator(String description, Consumer<Object> check) {
    return ConfigDef.LambdaValidator.with(
        (name, value) -> {
          if (value == null) {
            throw new ConfigException(name + " must be set, to " + description);
          }
          try {
            check.accept(value);
          } catch (IllegalArgumentException e) {
            throw new ConfigException(name + ": " + e.getMessage());
          }
        },
        () -> description);
  }

  List<BoardAddress> boards() {
    return BoardAddress.parseAll(getList(BOARDS));
  }

  InetAddress bindAddress() {
    return BoardAddress.parseIpv4(getString(BIND_ADDRESS));
  }

  Topics topics() {
    return new Topics(getString(TOPIC_PREFIX));
  }

  RecordForm form() {
    return getBoolean(COMPACT)
        ? RecordForm.COMPACT
        : getBoolean(BATCHES) ? RecordForm.BATCHES : RecordForm.SINGLE;
  }

  Duration restartHold() {
    return Duration.ofMillis(getLong(RESTART_HOLD_MS));
  }

  boolean mayHaveSeveralTasks() {
    return !originalsStrings().getOrDefault("tasks.max", "1").strip().equals("1");
  }

  String connectorName() {
    return originalsStrings().getOrDefault("name", "ticks");
  }

  /**
   * The ids of the whole connector. A task that an earlier release configured knows only its own.
   */
  List<Integer> allTelescopeIds() {
    Object all = originals().get(ALL_TELESCOPES);
    return all == null
        ? boards().stream().map(BoardAddress::telescopeId).toList()
        : Arrays.stream(all.toString().split(",")).map(Integer::valueOf).toList();
  }
}
