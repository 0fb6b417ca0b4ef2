package io.ticks.schemas.internal.registry;

import io.ticks.schemas.internal.registry.RegistryClient.Registered;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.avro.Schema;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The built-in wire format. It asks the registry once per schema, and from then on only copies. */
public final class RegistryWireFormat implements WireFormat {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryWireFormat.class);

  // A command makes one of these for each type of record, and should warn once.
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  // Short, because an id that is unknown now may be the next one given out.
  private static final long UNKNOWN_ID_MEMORY_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final RegistryConfig config;
  private final OutageWait outageWait;
  private final RegistryClient registry;
  private final BoundedCache<Writing, Target> targets = new BoundedCache<>();
  private final BoundedCache<Reading, Translation> translations = new BoundedCache<>();
  private final BoundedCache<Source, Optional<Schema>> writerSchemas = new BoundedCache<>();

  // Apart from the others, so that a flood of made-up ids cannot push out the real ones.
  private final BoundedCache<Source, Long> unknownSinceNanos = new BoundedCache<>();

  private record Writing(String topic, Schema schema) {}

  // With the topic, because one number means different schemas in different registry contexts.
  private record Source(String topic, SchemaId id) {}

  private record Reading(Source source, Schema reader) {}

  private record Target(int id, Translation translation) {}

  /** A wait for the registry also ends when {@code abandoned}, asked on that thread, is true. */
  public RegistryWireFormat(RegistryConfig config, BooleanSupplier abandoned) {
    this.config = config;
    this.outageWait = new OutageWait(abandoned);
    this.registry = new RegistryClient(config, outageWait);
    ConfluentSettings.unsupported(config.originals())
        .filter(WARNED::add)
        .ifPresent(text -> LOG.warn("Unused settings: {}", text));
  }

  @Override
  public byte[] frame(String topic, Schema schema, byte[] body, int length) {
    Target target = targets.get(new Writing(topic, schema), this::target);
    return Frames.of(target.id(), target.translation().apply(ByteBuffer.wrap(body, 0, length)));
  }

  @Override
  public ByteBuffer unframe(String topic, Schema reader, byte[] value) {
    Reading reading = new Reading(new Source(topic, Frames.schemaId(value)), reader);
    return translations.get(reading, this::translation).apply(Frames.body(value));
  }

  /**
   * The schema that wrote a record value.
   *
   * @throws ForeignRecordException if the registry has no such Avro schema
   */
  public Schema writerSchema(String topic, byte[] value) {
    return writerSchema(new Source(topic, Frames.schemaId(value)));
  }

  @Override
  public void close() {
    outageWait.close();
  }

  private Target target(Writing writing) {
    Schema schema = writing.schema();
    String subject = config.subject(writing.topic(), schema);
    if (config.getBoolean(RegistryConfig.AUTO_REGISTER)) {
      return new Target(registry.register(subject, schema), body -> body);
    }
    if (!config.getBoolean(RegistryConfig.USE_LATEST)) {
      return new Target(registry.lookUp(subject, schema), body -> body);
    }
    Registered latest = registry.latest(subject);
    return latest
        .avro()
        .flatMap(wanted -> Translation.between(schema, wanted))
        .map(translation -> new Target(latest.id(), translation))
        .orElseThrow(
            () ->
                new RegistryException(
                    "the latest version of subject "
                        + subject
                        + " is incompatible with "
                        + schema.getFullName()
                        + "; register the .avsc file there, or set "
                        + RegistryConfig.USE_LATEST
                        + "=false"));
  }

  private Translation translation(Reading reading) {
    Schema writer = writerSchema(reading.source());
    return Translation.between(writer, reading.reader())
        .orElse(
            body -> {
              throw new ForeignRecordException(
                  "schema "
                      + reading.source().id()
                      + " ("
                      + writer.getFullName()
                      + ") cannot be read as "
                      + reading.reader().getFullName());
            });
  }

  private Schema writerSchema(Source source) {
    return writerSchemas
        .get(source, this::fetch)
        .orElseThrow(
            () ->
                new ForeignRecordException(
                    "schema " + source.id() + " is not a self-contained Avro schema"));
  }

  private Optional<Schema> fetch(Source source) {
    Long sinceNanos = unknownSinceNanos.find(source);
    if (sinceNanos == null || System.nanoTime() - sinceNanos > UNKNOWN_ID_MEMORY_NANOS) {
      Optional<Registered> found = registry.find(source.id(), config.subject(source.topic()));
      if (found.isPresent()) {
        return found.get().avro();
      }
      unknownSinceNanos.put(source, System.nanoTime());
    }
    throw new ForeignRecordException("the registry has no schema " + source.id());
  }
}
