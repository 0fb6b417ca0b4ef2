package io.ticks.schemas.internal.registry;

import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;

/** Chooses between the built-in registry client and Confluent's. */
public final class WireFormats {
  /** The setting that chooses: {@code builtin}, the default, or {@code confluent}. */
  public static final String CLIENT = "schema.registry.client";

  private static final String CONFLUENT_PACKAGE = "io.confluent.kafka.serializers.";

  private WireFormats() {}

  /**
   * A wire format for record values. It does not contact the registry until it is used, and ignores
   * settings that are not the registry's.
   *
   * @throws ConfigException if a setting is missing or wrong
   */
  public static WireFormat create(Map<String, ?> config) {
    return create(config, () -> {});
  }

  /** The same. The built-in client runs {@code waiting} often while it waits for the registry. */
  public static WireFormat create(Map<String, ?> config, Runnable waiting) {
    BooleanSupplier abandoned =
        () -> {
          waiting.run();
          return false;
        };
    return selectsConfluent(config)
        ? new SerdeWireFormat(confluentSerde(config))
        : new RegistryWireFormat(new RegistryConfig(config, false), abandoned);
  }

  /** Whether {@link #CLIENT} asks for Confluent's classes. */
  public static boolean selectsConfluent(Map<String, ?> config) {
    Object client = config.get(CLIENT);
    return switch (client == null ? "builtin" : client.toString().strip()) {
      case "builtin" -> false;
      case "confluent" -> true;
      default -> throw new ConfigException(CLIENT, client, "must be builtin or confluent");
    };
  }

  @SuppressWarnings("unchecked") // Both of Confluent's classes are declared for Object.
  private static Serde<Object> confluentSerde(Map<String, ?> config) {
    Serde<Object> serde =
        Serdes.serdeFrom(
            (Serializer<Object>) instantiate("KafkaAvroSerializer"),
            (Deserializer<Object>) instantiate("KafkaAvroDeserializer"));
    serde.configure(config, false);
    return serde;
  }

  private static Object instantiate(String name) {
    try {
      return Class.forName(CONFLUENT_PACKAGE + name).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new ConfigException(
          CLIENT
              + "=confluent needs "
              + CONFLUENT_PACKAGE
              + name
              + "; build with mvn -Pconfluent package ("
              + e
              + ")");
    }
  }
}
