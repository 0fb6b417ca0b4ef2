package io.ticks.gateway.swat;

import io.ticks.errors.ErrorText;
import io.ticks.protocol.internal.swat.MalformedPacketException;
import io.ticks.protocol.internal.swat.SwatConnect;
import io.ticks.protocol.internal.swat.SwatPackets;
import io.ticks.protocol.internal.swat.SwatParser;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection, from its first byte to its end. It holds one packet each way, and never blocks.
 */
final class CameraConnection {
  /** For a connect, the rest of a packet, or room for the next bytes of ours. */
  private static final long PATIENCE_MILLIS = 5000;

  private static final int INPUT_BYTES = 1 << 16;

  /** A client once it has been accepted. */
  private record Served(ServedCamera camera, SwatConnect hello, SwatPackets packets) {}

  final String address;

  private final ByteChannel channel;
  private final Admission admission;
  private final Consumer<String> log;
  private final SwatParser parser = new SwatParser();
  private final ByteBuffer in = ByteBuffer.allocate(INPUT_BYTES);

  private final long openedMillis;
  private ByteBuffer out = ByteBuffer.allocate(0);
  private @Nullable SwatConnect hello;
  private @Nullable Served served;
  private @Nullable RequestStream requests;
  private long heardMillis;
  private long wroteMillis;
  private boolean closed;

  CameraConnection(
      ByteChannel channel,
      String address,
      Admission admission,
      Consumer<String> log,
      long nowMillis) {
    this.channel = channel;
    this.address = address;
    this.admission = admission;
    this.log = log;

    openedMillis = nowMillis;
    heardMillis = nowMillis;
    wroteMillis = nowMillis;
  }

  /** Reads what has come, and writes what is due. */
  void serve(long nowMillis) {
    try {
      int count = closed ? 0 : channel.read(in);
      heardMillis = count > 0 ? nowMillis : heardMillis;
      if (served == null && !closed) {
        greet(nowMillis);
      }
      if (served != null && !closed) {
        receive(served, nowMillis);
      }
      if (count < 0) {
        close("the other end closed it");
      } else if (served != null && !closed) {
        send(served, nowMillis);
      }
    } catch (MalformedPacketException e) {
      if (served != null && served.hello().wantsRequests()) {
        served.camera().distrustSent();
      }
      close(e.getMessage() + "; check that it speaks SWAT's protocol");
    } catch (RefusedException e) {
      close(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      close(ErrorText.describe(e));
    }
  }

  private void greet(long nowMillis) throws MalformedPacketException, RefusedException {
    if (hello == null) {
      hello = parser.connect(in.flip());
      in.compact();
    }
    if (hello == null) {
      if (nowMillis - openedMillis >= PATIENCE_MILLIS) {
        throw new RefusedException("it has sent no connect in 5 s");
      }
      return;
    }
    ServedCamera camera = admission.camera(hello);
    Assignment assignment =
        admission.assignment(camera, hello, nowMillis - openedMillis, nowMillis);
    if (assignment != null) {
      camera.connect(this, hello);
      SwatPackets packets = new SwatPackets(hello.channel());
      served = new Served(camera, hello, packets);
      out = packets.accept(assignment.subarray(), assignment.sbId(), assignment.obsId());
      wroteMillis = nowMillis;
      camera.say(
          "has connected from %s for %s, and %s."
              .formatted(
                  address,
                  hello.obsId() == 0 ? "any observation" : "observation " + hello.obsId(),
                  !hello.wantsRequests()
                      ? "wants no requests"
                      : hello.sendsTriggers() ? "sends its triggers" : "only listens"));
    }
  }

  private void receive(Served to, long nowMillis)
      throws MalformedPacketException, RefusedException {
    SentTriggers sent = to.hello().wantsRequests() ? to.camera().sent() : null;
    in.flip();
    parser.triggers(in, sent == null ? trigger -> {} : trigger -> sent.add(trigger, nowMillis));
    in.compact();

    if ((in.position() > 0 || parser.isWithinPacket())
        && nowMillis - heardMillis >= PATIENCE_MILLIS) {
      throw new RefusedException("it has been silent for 5 s in the middle of a packet");
    }
    if (sent != null && sent.unanswered() > to.camera().limits.maxTriggers()) {
      to.camera().distrustSent();
      throw new RefusedException(
          "more than %d of its triggers are waiting for an answer; check its rate"
              .formatted(to.camera().limits.maxTriggers()));
    }
  }

  private void send(Served to, long nowMillis) throws IOException, RefusedException {
    ServedCamera camera = to.camera();
    if (requests == null && to.hello().wantsRequests() && camera.isCaughtUp()) {
      ConnectionEvents events =
          new ConnectionEvents(admission.schedule(), camera.id, to.hello().obsId());
      requests = new RequestStream(camera, events, to.packets(), nowMillis);
    }
    if (nextRow() < camera.history.triggers().first()) {
      throw new RefusedException(
          "its requests have fallen too far behind; check its rate, and how fast it reads");
    }
    if (requests != null && out.hasRemaining()) {
      requests.blocked(nowMillis);
    } else if (requests != null) {
      out = requests.next(heardMillis, nowMillis);
      wroteMillis = nowMillis;
    }
    if (out.hasRemaining() && channel.write(out) > 0) {
      wroteMillis = nowMillis;
    }
    if (out.hasRemaining() && nowMillis - wroteMillis >= PATIENCE_MILLIS) {
      camera.oweAll();
      throw new RefusedException("it has read nothing for 5 s; check the camera server");
    }
  }

  /** The first row of its camera's history that it still needs. */
  long nextRow() {
    return requests == null ? Long.MAX_VALUE : requests.nextRow();
  }

  long lagMillis(long nowMillis) {
    return requests == null ? 0 : requests.lagMillis(nowMillis);
  }

  boolean isAccepted() {
    return served != null;
  }

  boolean isClosed() {
    return closed;
  }

  void close(String cause) {
    if (closed) {
      return;
    }
    closed = true;
    if (served == null) {
      log.accept("refused a connection from " + address + ": " + cause + ".");
    } else {
      boolean listened = served.hello().wantsRequests();
      served.camera().disconnected(listened);
      served
          .camera()
          .say(
              (listened ? "is disconnected: " : "has lost a client that wanted no requests: ")
                  + cause
                  + ".");
    }
    try {
      channel.close();
    } catch (IOException e) {
      log.accept("the connection from " + address + " did not close: " + ErrorText.describe(e));
    }
  }
}
