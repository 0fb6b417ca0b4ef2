package io.ticks.schemas.internal.binary;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;

class VarintCodecTest {
  private final SplittableRandom random = new SplittableRandom(1);
  private final long[] numbers =
      LongStream.concat(
              LongStream.range(0, 64)
                  .flatMap(
                      bit ->
                          LongStream.of(
                              1L << bit, (1L << bit) - 1, -(1L << bit), -(1L << bit) - 1)),
              LongStream.generate(() -> random.nextLong() >> random.nextInt(64)).limit(20_000))
          .toArray();

  private byte[] byAvro() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    for (long number : numbers) {
      encoder.writeLong(number);
    }
    return bytes.toByteArray();
  }

  @Test
  void numbersOfEveryLengthAreWrittenAsAvroWritesThem() throws IOException {
    VarintWriter out = new VarintWriter();
    LongStream.of(numbers).forEach(out::put);

    assertThat(out.toArray()).isEqualTo(byAvro());
  }

  @Test
  void arraysWithRunsOfOneLengthComeBackWhole() {
    for (int round = 0; round < 500; round++) {
      long[] values = new long[random.nextInt(1, 60)];
      for (int i = 0, shift = 0; i < values.length; i++) {
        shift = i == 0 || random.nextInt(6) == 0 ? random.nextInt(64) : shift;
        values[i] = random.nextLong() >> shift;
      }
      VarintWriter oneByOne = new VarintWriter().put(values.length);
      LongStream.of(values).forEach(oneByOne::put);
      byte[] array = new VarintWriter().putArray(values, values.length).toArray();
      assertThat(array).isEqualTo(oneByOne.put(0).toArray());

      VarintReader in = new VarintReader(array);
      long[] read = new long[in.nextInt()];
      in.next(read, 0, read.length / 2);
      in.next(read, read.length / 2, read.length);
      assertThat(read).as("round %d", round).isEqualTo(values);
      assertThat(in.remaining()).isOne();
    }
    assertThat(new VarintWriter().putArray(numbers, 0).toArray()).containsExactly(0);
  }

  @Test
  void theyAreReadOrSkippedToTheLastByte() throws IOException {
    VarintReader in = new VarintReader(byAvro());
    for (int i = 0; i < numbers.length; ) {
      int skipped = i < 256 ? 0 : random.nextInt(Math.min(40, numbers.length - i));
      in.skip(skipped);
      i += skipped;
      assertThat(in.next()).as("number %d", i).isEqualTo(numbers[i++]);
    }
    assertThat(in.remaining()).isZero();
  }
}
