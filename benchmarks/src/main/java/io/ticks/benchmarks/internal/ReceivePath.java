package io.ticks.benchmarks.internal;

import io.ticks.connector.internal.udp.BoardAddress;
import io.ticks.connector.internal.udp.DatagramBuffer;
import io.ticks.connector.internal.udp.OpenSockets;
import io.ticks.connector.internal.udp.Refusals;
import io.ticks.connector.internal.udp.UdpReceiver;
import io.ticks.intake.Intake;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.IntakeListener;
import io.ticks.intake.model.TriggerColumns;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Status;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The task's own path from socket to accounted triggers, with no Connect records after it. */
final class ReceivePath implements DatagramBuffer.Reader, IntakeListener, AutoCloseable {
  private final DatagramBuffer buffer = new DatagramBuffer(1, 192 << 20);
  private final Intake intake = new Intake(List.of(1), 1, Intake.DEFAULT_REORDER_MILLIS, this);
  private final UdpReceiver receiver;
  private long triggers;

  /** Listens for one board on loopback. */
  ReceivePath(int port, int socketBufferBytes) {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    receiver =
        new UdpReceiver(
            "benchmark",
            loopback,
            socketBufferBytes,
            List.of(new BoardAddress(1, loopback, port)),
            buffer,
            new Refusals(),
            new OpenSockets());
  }

  /** Works off one tick, and returns how many triggers there have been. */
  long poll() throws InterruptedException {
    buffer.readTick(this, 100);
    return triggers;
  }

  @Override
  public void datagram(
      int board, int sourcePort, long millis, byte[] data, int offset, int length) {
    intake.datagram(board, millis, data, offset, length);
  }

  @Override
  public void tick(long nowMillis) {
    intake.tick(new ArrivalTime(nowMillis));
  }

  @Override
  public void segment(Progress progress, TriggerColumns columns, @Nullable BoardPosition position) {
    triggers += columns.size();
  }

  // Whatever goes wrong shows as triggers missing from the count.

  @Override
  public void incident(Incident incident) {}

  @Override
  public void status(Status status) {}

  @Override
  public void refused(int board, String reason, byte[] datagram, int offset, int length) {}

  @Override
  public void close() {
    receiver.close();
  }
}
