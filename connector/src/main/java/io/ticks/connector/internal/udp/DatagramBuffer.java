package io.ticks.connector.internal.udp;

import io.ticks.protocol.Bunch;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * The bounded queue from the one receiving thread to the one polling thread. It holds datagrams and
 * the ticks between them, and hands them over a tick at a time. Its blocks are reused, so it takes
 * little memory until Kafka falls behind.
 */
public final class DatagramBuffer {
  /** Receives one tick's datagrams. The bytes are valid only during the call. */
  public interface Reader {
    void datagram(
        int board, int sourcePort, long arrivalMillis, byte[] data, int offset, int length);

    void tick(long nowMillis);
  }

  // An entry is: board or marker (2) | source port (2) | length (2) | time (8) | datagram.
  private static final int HEADER_BYTES = 14;
  private static final short TICK = -1;
  private static final short NEXT_BLOCK = -2;
  private static final int BLOCK_BYTES = 128 << 10;
  private static final int SPARE_BLOCKS = 64;

  private static final class Block {
    final byte[] array = new byte[BLOCK_BYTES];
    final ByteBuffer bytes = ByteBuffer.wrap(array);
    @Nullable Block next;
  }

  private final long capacityBytes;
  private final BlockingQueue<Block> spares = new ArrayBlockingQueue<>(SPARE_BLOCKS);

  // Its permits count the unread ticks, and releasing one publishes all that was written before.
  private final Semaphore ticks = new Semaphore(0);

  // Bytes so far by board, with the total at the end. Each array has one writer.
  private final AtomicLongArray written;
  private final AtomicLongArray read;
  private final int total;

  private volatile long reservedBytes;

  private Block writeBlock = new Block();
  private int writeAt;
  private boolean unticked;
  private Block readBlock = writeBlock;
  private int readAt;

  public DatagramBuffer(int boards, long capacityBytes) {
    this.capacityBytes = capacityBytes;
    this.written = new AtomicLongArray(boards + 1);
    this.read = new AtomicLongArray(boards + 1);
    this.total = boards;
  }

  /** Copies the remaining bytes in, unless there is no room for them. */
  boolean offer(int board, int sourcePort, long arrivalMillis, ByteBuffer datagram) {
    long used = reservedBytes + held(total) + HEADER_BYTES + datagram.remaining();
    // The last quarter is for boards within their share, so that one flood cannot take it all.
    if (used > capacityBytes / 4 * 3
        && (used > capacityBytes || held(board) > capacityBytes / total)) {
      return false;
    }
    put(board, sourcePort, arrivalMillis, datagram);
    return true;
  }

  /** Copies the remaining bytes in, room or not. It is for a little that must go with a tick. */
  void put(int board, int sourcePort, long arrivalMillis, ByteBuffer datagram) {
    int length = datagram.remaining();
    int at = append((short) board, sourcePort, length, arrivalMillis);
    datagram.get(datagram.position(), writeBlock.array, at, length);
    add(written, board, HEADER_BYTES + length);
    unticked = true;
  }

  /** Whether {@link #tick} would add one. Only the writing thread can make this false. */
  boolean takesTick() {
    return unticked || held(total) < capacityBytes;
  }

  /** Says that all that arrived before this time has been offered. */
  void tick(long nowMillis) {
    if (takesTick()) {
      append(TICK, 0, 0, nowMillis);
      unticked = false;
      ticks.release();
    }
  }

  /** Reads up to and including the next tick. Returns false if none came in time. */
  public boolean readTick(Reader reader, long timeoutMillis) throws InterruptedException {
    boolean ticked = ticks.tryAcquire(timeoutMillis, TimeUnit.MILLISECONDS);
    if (ticked) {
      readToTick(reader);
    }
    return ticked;
  }

  private void readToTick(Reader reader) {
    while (true) {
      ByteBuffer bytes = readBlock.bytes;
      int board = bytes.getShort(readAt);
      if (board == NEXT_BLOCK) {
        Block next = Objects.requireNonNull(readBlock.next);
        readBlock.next = null;
        spares.offer(readBlock);
        readBlock = next;
        readAt = 0;
        continue;
      }
      int sourcePort = bytes.getChar(readAt + 2);
      int length = bytes.getChar(readAt + 4);
      long millis = bytes.getLong(readAt + 6);
      readAt += HEADER_BYTES + length;
      add(read, total, HEADER_BYTES + length);
      if (board == TICK) {
        reader.tick(millis);
        return;
      }
      add(read, board, HEADER_BYTES + length);
      reader.datagram(board, sourcePort, millis, readBlock.array, readAt - length, length);
    }
  }

  /** Counts so many bytes that are held elsewhere against the capacity. */
  public void reserve(long bytes) {
    reservedBytes = bytes;
  }

  public long heldBytes() {
    return held(total);
  }

  public int fillPercent() {
    return (int) Math.max(0, Math.min(100, (reservedBytes + held(total)) * 100 / capacityBytes));
  }

  /** Writes a header, and returns where its datagram goes. */
  private int append(short board, int sourcePort, int length, long millis) {
    if (writeAt + 2 * HEADER_BYTES + Bunch.MAX_BYTES > BLOCK_BYTES) {
      Block next = Objects.requireNonNullElseGet(spares.poll(), Block::new);
      writeBlock.bytes.putShort(writeAt, NEXT_BLOCK);
      writeBlock.next = next;
      writeBlock = next;
      writeAt = 0;
    }
    writeBlock
        .bytes
        .putShort(writeAt, board)
        .putChar(writeAt + 2, (char) sourcePort)
        .putChar(writeAt + 4, (char) length)
        .putLong(writeAt + 6, millis);
    writeAt += HEADER_BYTES + length;
    add(written, total, HEADER_BYTES + length);
    return writeAt - length;
  }

  private long held(int index) {
    return written.getAcquire(index) - read.getAcquire(index);
  }

  private static void add(AtomicLongArray counts, int index, int bytes) {
    counts.setRelease(index, counts.getPlain(index) + bytes);
  }
}
