package io.ticks.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.InvalidFileException;
import io.ticks.capture.CaptureSource;
import io.ticks.capture.ReadListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A capture is read to its end, or refused in one line. */
public final class CaptureFuzzer implements Fuzzer {
  private static final String PACKET =
      "45000030 00004000 40110000 7f000014 7f000001 d6e2d6d8 001c0000" + "00".repeat(18) + "c006";

  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            "d4c3b2a1 02000400 00000000 00000000 ffff0000 01000000"
                + "01000000 02000000 42000000 42000000 020000000001 020000000002 81000005 0800"
                + PACKET,
            // ERSPAN type III, in a file of bare IP packets.
            "d4c3b2a1 02000400 00000000 00000000 ffff0000 65000000"
                + "01000000 02000000 66000000 66000000 45000066 00004000 402f0000 7f000002 7f000001"
                + "100022eb 00000001 20000000 00000000 00000000 020000000001 020000000002 0800"
                + PACKET,
            "0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffff ffffffff 0000001c"
                + "00000001 0000001c 00650000 00000000 00090001 09000000 0000001c"
                + "00000006 00000050 00000000 00000001 00000002 00000030 00000030"
                + PACKET
                + "00000050")
        .map(hex -> HexFormat.of().parseHex(hex.replace(" ", "")))
        .toList();
  }

  @Override
  public void parse(byte[] input) throws IOException {
    List<Path> file = List.of(Files.write(Files.createTempFile("fuzz", ".pcap"), input));
    try {
      CaptureSource.boards(Optional.empty(), file, ReadListener.SILENT)
          .telescopes()
          .forEach(board -> assertThat(board.id()).isPositive());
    } catch (InvalidFileException refusal) {
      assertThat(refusal.getMessage()).startsWith(file.get(0).toString()).hasLineCount(1);
    } finally {
      Files.delete(file.get(0));
    }
  }
}
