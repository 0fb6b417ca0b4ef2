package io.ticks.cli.internal.print;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Output that is being put together, in UTF-8. A {@link StringBuilder} is slow at numbers. */
final class Text {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EIGHT_DIGITS = 100_000_000;
  private static final long ZEROS = 0x3030_3030_3030_3030L;

  private byte[] bytes = new byte[1024];
  private int length;

  Text append(char ascii) {
    makeRoom(1);
    bytes[length++] = (byte) ascii;
    return this;
  }

  Text append(byte[] utf8) {
    makeRoom(utf8.length);
    System.arraycopy(utf8, 0, bytes, length, utf8.length);
    length += utf8.length;
    return this;
  }

  Text append(String more) {
    return append(more.getBytes(UTF_8));
  }

  Text append(long number) {
    if (number < 0) {
      return number == Long.MIN_VALUE ? append(Long.toString(number)) : append('-').append(-number);
    }
    if (number >= EIGHT_DIGITS) {
      return append(number / EIGHT_DIGITS).appendDigits(digits(number % EIGHT_DIGITS), 0);
    }
    long digits = digits(number);
    return appendDigits(digits, Math.min(Long.BYTES - 1, Long.numberOfTrailingZeros(digits) / 8));
  }

  /**
   * Eight digits, one in each byte, with the first in the lowest. It splits the number into fours,
   * pairs and ones, and each product and shift divides all the parts at once, by 100 or by 10.
   */
  private static long digits(long number) {
    long fours = number / 10_000 | (number % 10_000) << 32;
    long hundreds = ((fours * 10_486) >>> 20) & 0x0000_007F_0000_007FL;
    long pairs = hundreds | (fours - 100 * hundreds) << 16;
    long tens = ((pairs * 103) >>> 10) & 0x000F_000F_000F_000FL;
    return tens | (pairs - 10 * tens) << 8;
  }

  private Text appendDigits(long digits, int skipped) {
    makeRoom(Long.BYTES);
    WORDS.set(bytes, length, (digits | ZEROS) >>> (8 * skipped));
    length += Long.BYTES - skipped;
    return this;
  }

  private void makeRoom(int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + count));
    }
  }

  /** In bytes. */
  int length() {
    return length;
  }

  /** Takes back all that came after it had this length. */
  void cutTo(int earlierLength) {
    length = earlierLength;
  }

  /** Writes it, and starts afresh. */
  void moveTo(PrintWriter out) {
    out.write(new String(bytes, 0, length, UTF_8));
    length = 0;
  }
}
