package io.ticks.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.UnusableRecordException;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.internal.binary.AvroBinary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;

class InputsTest {
  private static final TelescopeArray ARRAY =
      new TelescopeArray(
          List.of(Telescope.of(9, (Inet4Address) InetAddress.getLoopbackAddress(), 1)));

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Trigger> triggers =
      IntStream.range(0, 300)
          .mapToObj(
              i ->
                  new Trigger(
                      9,
                      4_000_000_000L,
                      i * 3_000_000,
                      true,
                      random.nextBoolean(),
                      random.nextLong(1L << 32),
                      random.nextLong(1L << 32),
                      3,
                      random.nextInt(1 << 26),
                      4L,
                      random.nextInt(1 << 16),
                      "unknown",
                      false,
                      5L,
                      100L + i,
                      ""))
          .toList();
  private final TriggerBatch batch =
      new TriggerBatch(
          9,
          5L,
          100L,
          4_000_000_000L,
          3,
          true,
          false,
          column(Trigger::getNanoseconds),
          column(Trigger::getBusy),
          column(Trigger::getReadoutCounter),
          column(Trigger::getBusyCounter),
          column(Trigger::getClockCounter),
          column(Trigger::getBunchCounter),
          column(Trigger::getSpi),
          Collections.nCopies(300, 1),
          List.of("physics", "unknown"),
          "");

  private <T> List<T> column(Function<Trigger, T> field) {
    return triggers.stream().map(field).toList();
  }

  private static byte[] avro(IndexedRecord record) {
    return AvroBinary.write(new GenericDatumWriter<>(record.getSchema()), record);
  }

  private static List<byte[]> packets(Consumer<Inputs> records) {
    List<byte[]> packets = new ArrayList<>();
    Inputs inputs =
        new Inputs(ARRAY, Rule.DEFAULT, 3, 0, (partition, packet) -> packets.add(packet));
    records.accept(inputs);
    inputs.flush();
    return packets;
  }

  @Test
  void aBatchIsReadAsItsTriggersAreHoweverItsArraysAreCut() throws IOException {
    ByteArrayOutputStream blocked = new ByteArrayOutputStream();
    BinaryEncoder encoder =
        new EncoderFactory().configureBlockSize(64).blockingBinaryEncoder(blocked, null);
    new GenericDatumWriter<>(batch.getSchema()).write(batch, encoder);
    encoder.flush();
    List<byte[]> expected = packets(in -> triggers.forEach(t -> in.trigger(avro(t), 0)));
    // After the version, the tag and the telescope, a packet says which topic it came from.
    expected.forEach(packet -> packet[3] = 1);

    assertThat(expected).hasSize(3);
    assertThat(packets(in -> in.batch(avro(batch), 0))).containsExactlyElementsOf(expected);
    assertThat(packets(in -> in.batch(blocked.toByteArray(), 0)))
        .containsExactlyElementsOf(expected);
  }

  @Test
  void aRecordThatIsCutOrPaddedIsRefusedWhole() {
    byte[] whole = avro(batch);
    byte[] single = avro(triggers.get(0));
    List<byte[]> packets =
        packets(
            in -> {
              for (int length = 0; length <= whole.length + 1; length++) {
                byte[] wrong = Arrays.copyOf(whole, length == whole.length ? 1 : length);
                assertThatThrownBy(() -> in.batch(wrong, 0))
                    .isInstanceOf(UnusableRecordException.class);
                byte[] wrongSingle = Arrays.copyOf(single, length == single.length ? 1 : length);
                assertThatThrownBy(() -> in.trigger(wrongSingle, 0))
                    .isInstanceOf(UnusableRecordException.class);
              }
            });

    assertThat(packets).isEmpty();
  }

  @Test
  void corruptBytesAreRefusedOrReadButBreakNothing() {
    int refused = 0;
    for (int i = 0; i < 3000; i++) {
      byte[] corrupt = avro(batch);
      corrupt[random.nextInt(random.nextBoolean() ? 20 : corrupt.length)] = (byte) random.nextInt();
      try {
        packets(in -> in.batch(corrupt, 0));
      } catch (UnusableRecordException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(500, 2900);
  }

  @Test
  void progressThatHasPassedAnImpossibleTimeIsRefused() {
    Progress progress =
        new Progress(
            9, 5L, 0L, 0, 1L, 1L, 0L, 0, 0L, 0, false, false, false, false, "", -1L, "", 0L);
    for (long millis : List.of(-1L, Long.MAX_VALUE / 1000)) {
      progress.setPassedTaiMs(millis);

      assertThatThrownBy(() -> packets(in -> in.progress(progress, 1)))
          .hasMessage("its passed_tai_ms is impossible");
    }
  }

  @Test
  void aTelescopeThatTheArrayLacksIsNamed() {
    batch.setTelescopeId(10);

    assertThatThrownBy(() -> packets(in -> in.batch(avro(batch), 0)))
        .hasMessage("the array file has no telescope 10");
  }
}
