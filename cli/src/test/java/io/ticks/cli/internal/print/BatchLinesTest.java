package io.ticks.cli.internal.print;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.codec.CoincidenceColumns;
import io.ticks.schemas.model.ForeignRecordException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericDatumWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BatchLinesTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @EnumSource(names = {"CSV", "JSONL"})
  void aBatchPrintsTheSameFromItsColumnsAsFromItsRecords(Format format) {
    List<CoincidenceBatch> batches =
        Stream.generate(() -> batch(random.nextInt(60))).limit(50).toList();

    String fromBinary =
        print(format, printer -> batches.forEach(b -> printer.print(columns(binary(b)))));

    assertThat(fromBinary)
        .contains("true", "false")
        .isEqualTo(
            print(
                format,
                printer ->
                    batches.stream()
                        .map(b -> columns(binary(b)))
                        .forEach(
                            b ->
                                IntStream.range(0, b.size())
                                    .mapToObj(b::record)
                                    .forEach(printer::print))));
  }

  @Test
  void aBatchThatMakesNoSenseIsRefusedWhole() {
    CoincidenceBatch uneven = batch(3);
    uneven.setSpi(uneven.getSpi().subList(1, uneven.getSpi().size()));
    CoincidenceBatch negative = batch(2);
    negative.setMemberCount(List.of(negative.getSpi().size() + 1, -1));
    byte[] whole = binary(batch(3));
    List<byte[]> bad =
        List.of(
            binary(uneven),
            binary(negative),
            Arrays.copyOf(whole, whole.length - 1),
            Arrays.copyOf(whole, whole.length + 1));

    for (byte[] avro : bad) {
      assertThatThrownBy(() -> columns(avro)).isInstanceOf(ForeignRecordException.class);
    }
  }

  private static CoincidenceColumns columns(byte[] avro) {
    return CoincidenceColumns.read(ByteBuffer.wrap(avro));
  }

  /** Some members repeat a telescope, and some are stamped in another second. */
  private CoincidenceBatch batch(int size) {
    List<Integer> counts = ints(size, 1, random.nextBoolean() ? 5 : 100);
    int members = counts.stream().mapToInt(Integer::intValue).sum();
    CoincidenceBatch batch = new CoincidenceBatch();
    batch.setSubarray(random.nextInt(1, 100));
    batch.setTaiSeconds(random.nextLong(1, 1L << 32));
    batch.setNanoseconds(ints(size, 0, 1_000_000_000).stream().sorted().toList());
    batch.setMultiplicity(ints(size, 1, 12));
    batch.setMemberCount(counts);
    batch.setTelescopeId(ints(members, 1, 13));
    batch.setOffsetNs(ints(members, 0, 1000));
    batch.setStampOffsetNs(ints(members, -200_000_000, 200_000_000));
    batch.setReadoutCounter(random.longs(members, 0, 1L << 32).boxed().toList());
    batch.setBusyCounter(random.longs(members, 0, 1L << 32).boxed().toList());
    batch.setBusy(Stream.generate(random::nextBoolean).limit(members).toList());
    batch.setSpi(ints(members, 0, 1 << 16));
    batch.setObsId(random.nextLong(1L << 53));
    batch.setFirstEventId(random.nextLong(1L << 52));
    batch.setEventIdsPerNs(random.nextInt(100));
    return batch;
  }

  private List<Integer> ints(int count, int from, int to) {
    return random.ints(count, from, to).boxed().toList();
  }

  private static byte[] binary(CoincidenceBatch batch) {
    return AvroBinary.write(new GenericDatumWriter<>(batch.getSchema()), batch);
  }

  private static String print(Format format, Consumer<RecordPrinter> printing) {
    StringWriter text = new StringWriter();
    try (RecordPrinter printer =
        new RecordPrinter(format, Coincidence.getClassSchema(), new PrintWriter(text))) {
      printing.accept(printer);
    }
    return text.toString();
  }
}
