package io.ticks.connector.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReadyPortsTest {
  @Test
  void aBusyPortIsInEveryLookOnceAndIsWatchedAgainWhenItFallsQuiet() throws IOException {
    UdpPort port =
        UdpPort.bind(InetAddress.getLoopbackAddress(), 0, 1 << 16, List.of(), new OpenSockets());
    try (DatagramChannel channel = port.channel();
        ReadyPorts ports = new ReadyPorts()) {
      ports.add(port);
      assertThat(ports.look()).isEmpty();

      ports.gave(port, 100);
      assertThat(ports.look()).containsExactly(port);
      ports.gave(port, 1);
      channel.send(ByteBuffer.allocate(1), channel.getLocalAddress());
      assertThat(ports.look()).containsExactly(port);

      ports.gave(port, 0);
      ports.await(10_000);
      assertThat(ports.look()).containsExactly(port);
      channel.receive(ByteBuffer.allocate(1));
      assertThat(ports.look()).isEmpty();
    }
  }
}
