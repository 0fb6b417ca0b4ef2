package io.ticks.cli.internal.print;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TextTest {
  @Test
  void numbersOfEveryLengthAreAsJavaPrintsThem() {
    SplittableRandom random = new SplittableRandom(1);
    LongStream tens = LongStream.iterate(1, power -> 10 * power).limit(19);
    LongStream twos = LongStream.iterate(1, power -> 2 * power).limit(Long.SIZE);
    LongStream any = random.longs(2000).map(bits -> bits >>> random.nextInt(Long.SIZE));
    LongStream everyFour = LongStream.range(0, 10_000).map(four -> four * 10_001);
    long[] numbers =
        LongStream.concat(LongStream.concat(tens, twos), LongStream.concat(any, everyFour))
            .flatMap(near -> LongStream.of(near - 1, near, near + 1, -near))
            .toArray();

    Text text = new Text();
    LongStream.of(numbers).forEach(number -> text.append(number).append(' '));
    StringWriter printed = new StringWriter();
    text.moveTo(new PrintWriter(printed));

    assertThat(printed.toString())
        .isEqualTo(LongStream.of(numbers).mapToObj(number -> number + " ").collect(joining()));
    assertThat(text.length()).isZero();
  }
}
