package io.ticks.engine.model;

import io.ticks.array.Direction;
import io.ticks.array.ObservatorySite;
import io.ticks.array.Target;
import io.ticks.array.Track;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** A target as the optional fields that the records of observations and of an app's start share. */
public final class TargetFields {
  private static final List<String> FIXED = List.of("altitude_degrees", "azimuth_degrees");
  private static final List<String> TRACK =
      List.of(
          "ra_degrees",
          "dec_degrees",
          "site_latitude_degrees",
          "site_longitude_degrees",
          "site_height_m");
  private static final List<String> ALL = Stream.concat(FIXED.stream(), TRACK.stream()).toList();

  private TargetFields() {}

  public static void put(GenericRecord record, @Nullable Target target) {
    if (target instanceof Direction fixed) {
      put(record, FIXED, fixed.altitudeDegrees(), fixed.azimuthDegrees());
    } else if (target instanceof Track track) {
      ObservatorySite site = track.site();
      put(
          record,
          TRACK,
          track.rightAscensionDegrees(),
          track.declinationDegrees(),
          site.latitudeDegrees(),
          site.longitudeDegrees(),
          site.heightMetres());
    }
  }

  private static void put(GenericRecord record, List<String> names, double... values) {
    for (int i = 0; i < values.length; i++) {
      record.put(names.get(i), values[i]);
    }
  }

  /** It throws {@link IllegalArgumentException}, with the cause, if the fields are no target. */
  public static @Nullable Target get(GenericRecord record) {
    double[] fixed = given(record, FIXED);
    double[] track = given(record, TRACK);
    if (fixed.length == FIXED.size() && track.length == 0) {
      return new Direction(fixed[0], fixed[1]);
    } else if (fixed.length == 0 && track.length == TRACK.size()) {
      return new Track(track[0], track[1], new ObservatorySite(track[2], track[3], track[4]));
    } else if (fixed.length + track.length > 0) {
      throw new IllegalArgumentException(
          "its target is unclear; give altitude and azimuth, or else right ascension, declination and the site's three fields");
    }
    return null;
  }

  private static double[] given(GenericRecord record, List<String> names) {
    return names.stream()
        .map(record::get)
        .filter(Objects::nonNull)
        .mapToDouble(value -> (Double) value)
        .toArray();
  }

  public static void write(GenericRecord record, VarintWriter out) {
    for (String name : ALL) {
      out.put(record.get(name) != null);
      if (record.get(name) instanceof Double value) {
        Fields.putReal(out, value);
      }
    }
  }

  /** Fills the record's fields from what {@link #write} wrote, and returns it. */
  public static <T extends GenericRecord> T read(T record, VarintReader in) {
    ALL.forEach(name -> record.put(name, in.nextBoolean() ? Fields.real(in) : null));
    return record;
  }
}
