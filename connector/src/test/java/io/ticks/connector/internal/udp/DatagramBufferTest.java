package io.ticks.connector.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DatagramBufferTest {
  private final List<Long> read = new ArrayList<>();

  private final DatagramBuffer.Reader reader =
      new DatagramBuffer.Reader() {
        @Override
        public void datagram(
            int board, int sourcePort, long millis, byte[] data, int offset, int length) {
          long number = ByteBuffer.wrap(data).getLong(offset + length - Long.BYTES);
          read.add(number == millis && length == datagramOf(number).remaining() ? number : -1);
        }

        @Override
        public void tick(long nowMillis) {}
      };

  private static ByteBuffer datagramOf(long number) {
    int length = 20 + 12 * (int) (number % 26);
    return ByteBuffer.allocate(length).putLong(length - Long.BYTES, number);
  }

  @Test
  void whatEarlierSessionsHoldCountsAgainstTheCapacity() {
    DatagramBuffer buffer = new DatagramBuffer(1, 1 << 20);

    buffer.reserve(1 << 20);
    assertThat(buffer.offer(0, 1, 1, ByteBuffer.allocate(20))).isFalse();
    buffer.reserve(0);
    assertThat(buffer.offer(0, 1, 1, ByteBuffer.allocate(20))).isTrue();
  }

  @Test
  void allThatItAcceptsCrossesThreadsWholeAndInOrder() throws Exception {
    DatagramBuffer buffer = new DatagramBuffer(2, 1 << 20);
    CompletableFuture<List<Long>> writer =
        CompletableFuture.supplyAsync(
            () -> {
              List<Long> accepted = new ArrayList<>();
              for (long number = 0; accepted.size() < 200_000; number++) {
                if (buffer.offer((int) number % 2, 1, number, datagramOf(number))) {
                  accepted.add(number);
                }
                if (number % 37 == 0) {
                  buffer.tick(number);
                }
              }
              buffer.tick(0);
              return accepted;
            });
    for (boolean more = true; more; ) {
      more = !writer.isDone();
      more |= buffer.readTick(reader, 1);
    }

    assertThat(read.equals(writer.get())).as("read what was accepted").isTrue();
    assertThat(buffer.fillPercent()).isZero();
  }

  @Test
  void aFloodFromOneBoardLeavesRoomForTheOthersAndStopsAtTheCapacity() throws Exception {
    DatagramBuffer buffer = new DatagramBuffer(4, 1 << 20);
    int flood = fill(buffer, 0);
    int others = fill(buffer, 1);

    assertThat(others).isGreaterThan(flood / 4);
    assertThat((flood + others) * 320).isBetween(900_000, 1 << 20);
    buffer.tick(1);
    assertThat(buffer.readTick(reader, 0)).isTrue();
    assertThat(read).hasSize(flood + others);
    assertThat(fill(buffer, 0)).isEqualTo(flood);
  }

  private static int fill(DatagramBuffer buffer, int board) {
    int accepted = 0;
    while (buffer.offer(board, 1, 25, datagramOf(25))) {
      accepted++;
    }
    return accepted;
  }
}
