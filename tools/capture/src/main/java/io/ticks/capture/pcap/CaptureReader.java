package io.ticks.capture.pcap;

import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Streams the IPv4 UDP datagrams of a pcap or pcapng file, or of several that were joined. The
 * caller closes the file.
 */
public final class CaptureReader {
  /** Packets of several network queues are a little out of order. */
  private static final long DISORDER_NANOS = 10_000_000;

  private final InputFile file;
  private final UdpUnwrapper unwrapper = new UdpUnwrapper();
  private long packets;
  private @Nullable FrameSource frames;
  private long previousNanos;
  private boolean cutOff;
  private boolean misordered;

  public CaptureReader(InputFile file) throws InvalidFileException {
    this.file = file;
    if (!isCapture(file)) {
      throw new InvalidFileException(
          file.name(),
          "this is not a pcap or pcapng capture",
          "record one with tcpdump -w, or convert it with editcap");
    }
  }

  /** Whether a file starts as a capture does. Its name is not looked at, and nothing is used up. */
  public static boolean isCapture(InputFile file) throws InvalidFileException {
    int word = firstWord(file);
    return word == FrameSource.SECTION_BLOCK || FrameSource.isPcapMagic(word);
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
      for (Frame frame = nextFrame(); frame != null; frame = nextFrame()) {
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

  private @Nullable Frame nextFrame() throws IOException, InvalidFileException {
    Frame frame = frames == null ? null : frames.next();
    while (frame == null && file.peek(1).length > 0) {
      frames =
          firstWord(file) == FrameSource.SECTION_BLOCK
              ? new PcapngFrames(file.content())
              : new PcapFrames(file.content());
      frame = frames.next();
      misordered |= frame != null && frame.timeNanos() < previousNanos - DISORDER_NANOS;
    }
    previousNanos = frame == null ? previousNanos : frame.timeNanos();
    return frame;
  }

  /** The tunnels from which datagrams have been taken, by name. */
  public Set<String> tunnels() {
    return Set.copyOf(unwrapper.tunnels);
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
    if (misordered) {
      warnings.add(
          file.name()
              + ": its parts were not joined in the order of their times, so triggers may be missing; name the parts as separate arguments, which are put in order.");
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
