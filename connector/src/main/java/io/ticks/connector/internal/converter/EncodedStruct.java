package io.ticks.connector.internal.converter;

import io.ticks.schemas.internal.binary.VarintReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/**
 * A struct that starts as its own Avro binary, and takes its values from that when it is first read
 * or changed. To any transform or converter it is an ordinary struct. Our converter just takes the
 * binary, which saves boxing and checking every value.
 */
public final class EncodedStruct extends Struct {
  private byte @Nullable [] avro;

  /**
   * The schema's fields are required numbers, booleans, strings and bytes, or arrays and structs of
   * those.
   */
  public EncodedStruct(Schema schema, byte[] avro) {
    super(schema);
    this.avro = avro;
  }

  /** The Avro binary, or null once the values may have changed. */
  public byte @Nullable [] avro() {
    return avro;
  }

  private void decode() {
    if (avro == null) {
      return;
    }
    VarintReader in = new VarintReader(avro);
    avro = null;
    for (Field field : schema().fields()) {
      if (field.schema().type() == Schema.Type.ARRAY) {
        // Put while it is empty, so that the elements are not checked one by one.
        List<Object> items = new ArrayList<>();
        super.put(field, items);
        for (long block = in.next(); block > 0; block = block > 1 ? block - 1 : in.next()) {
          items.add(read(field.schema().valueSchema(), in));
        }
      } else {
        super.put(field, read(field.schema(), in));
      }
    }
  }

  private static Object read(Schema schema, VarintReader in) {
    return switch (schema.type()) {
      case BOOLEAN -> in.nextBoolean();
      case INT32 -> in.nextInt();
      case INT64 -> in.next();
      case STRING -> in.nextText();
      case BYTES -> in.nextBytes();
      case STRUCT -> {
        Struct struct = new Struct(schema);
        schema.fields().forEach(field -> struct.put(field, read(field.schema(), in)));
        yield struct;
      }
      default -> throw new IllegalArgumentException("cannot decode a " + schema.type());
    };
  }

  @Override
  public @Nullable Object get(String name) {
    decode();
    return super.get(name);
  }

  @Override
  public @Nullable Object get(Field field) {
    decode();
    return super.get(field);
  }

  @Override
  public @Nullable Object getWithoutDefault(String name) {
    decode();
    return super.getWithoutDefault(name);
  }

  @Override
  public Byte getInt8(String name) {
    decode();
    return super.getInt8(name);
  }

  @Override
  public Short getInt16(String name) {
    decode();
    return super.getInt16(name);
  }

  @Override
  public Integer getInt32(String name) {
    decode();
    return super.getInt32(name);
  }

  @Override
  public Long getInt64(String name) {
    decode();
    return super.getInt64(name);
  }

  @Override
  public Float getFloat32(String name) {
    decode();
    return super.getFloat32(name);
  }

  @Override
  public Double getFloat64(String name) {
    decode();
    return super.getFloat64(name);
  }

  @Override
  public Boolean getBoolean(String name) {
    decode();
    return super.getBoolean(name);
  }

  @Override
  public String getString(String name) {
    decode();
    return super.getString(name);
  }

  @Override
  public byte[] getBytes(String name) {
    decode();
    return super.getBytes(name);
  }

  @Override
  public <T> List<T> getArray(String name) {
    decode();
    return super.getArray(name);
  }

  @Override
  public <K, V> Map<K, V> getMap(String name) {
    decode();
    return super.getMap(name);
  }

  @Override
  public Struct getStruct(String name) {
    decode();
    return super.getStruct(name);
  }

  @Override
  public Struct put(String name, @Nullable Object value) {
    decode();
    return super.put(name, value);
  }

  @Override
  public Struct put(Field field, @Nullable Object value) {
    decode();
    return super.put(field, value);
  }

  @Override
  public void validate() {
    decode();
    super.validate();
  }

  @Override
  public int hashCode() {
    decode();
    return super.hashCode();
  }

  @Override
  public String toString() {
    decode();
    return super.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    decode();
    if (other instanceof EncodedStruct encoded) {
      encoded.decode();
    }
    return super.equals(other);
  }
}
