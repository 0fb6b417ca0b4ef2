package io.ticks.capture.pcap;

import io.ticks.array.InvalidFileException;
import io.ticks.array.internal.InputFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Streams the IPv4 UDP datagrams of a pcap or pcapng file. The caller closes the file. */
public final class CaptureReader {
  private final InputFile file;
  private final FrameSource frames;
  private final UdpUnwrapper unwrapper = new UdpUnwrapper();
  private long packets;
  private boolean cutOff;

  public CaptureReader(InputFile file) throws InvalidFileException {
    this.file = file;
    if (!isCapture(file)) {
      throw new InvalidFileException(
          file.name(),
          "this is not a pcap or pcapng capture",
          "record one with tcpdump -w, or convert it with editcap");
    }
    try {
      frames =
          firstWord(file) == PcapngFrames.SECTION_BLOCK
              ? new PcapngFrames(file.content())
              : new PcapFrames(file.content());
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  /** Whether a file starts as a capture does. Its name is not looked at, and nothing is used up. */
  public static boolean isCapture(InputFile file) throws InvalidFileException {
    int word = firstWord(file);
    return word == PcapngFrames.SECTION_BLOCK || PcapFrames.startsWith(word);
  }

  private static int firstWord(InputFile file) throws InvalidFileException {
    try {
      byte[] head = file.peek(4);
      return head.length < 4 ? 0 : ByteBuffer.wrap(head).getInt();
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  /** The next datagram, or null at the end or where the file is cut off. */
  public @Nullable CapturedDatagram next() throws InvalidFileException {
    try {
      for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
        packets++;
        CapturedDatagram datagram = unwrapper.unwrap(frame);
        if (datagram != null) {
          return datagram;
        }
      }
    } catch (EOFException e) {
      cutOff = true;
    } catch (IOException e) {
      throw new InvalidFileException(
          file.name(),
          "it is damaged after packet " + packets + " (" + e.getMessage() + ")",
          "copy it again, or keep the sound part with editcap -r");
    }
    if (packets > 0 && unwrapper.unknownLinkPackets == packets) {
      throw new InvalidFileException(
          file.name(),
          "its link type " + unwrapper.unknownLinkType + " is not supported",
          "capture on an Ethernet interface, on loopback or on 'any'");
    }
    return null;
  }

  /** Packets so far that held no whole UDP datagram. */
  public long skippedPackets() {
    return unwrapper.otherPackets + unwrapper.shortenedDatagrams;
  }

  /** What the user should know once the file has been read, a line each. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (cutOff) {
      warnings.add(
          file.name()
              + ": the capture is cut off (truncated) in mid-packet; the "
              + packets
              + " packets before the cut were read.");
    }
    if (unwrapper.shortenedDatagrams > 0) {
      warnings.add(
          file.name()
              + ": "
              + unwrapper.shortenedDatagrams
              + " datagrams were captured only in part, and skipped; capture with tcpdump -s 0.");
    }
    if (unwrapper.unknownLinkPackets > 0) {
      warnings.add(
          file.name()
              + ": "
              + unwrapper.unknownLinkPackets
              + " packets were skipped because link type "
              + unwrapper.unknownLinkType
              + " is not supported.");
    }
    return warnings;
  }
}
