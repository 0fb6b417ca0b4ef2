package io.ticks.cli.internal.board;

import io.ticks.cli.CommandResult;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** A command port that records words and echoes some of them, beside an SNMP port that is mute. */
final class ScriptedBoard implements AutoCloseable {
  final List<String> words = new CopyOnWriteArrayList<>();
  private final DatagramSocket commands = new DatagramSocket(0, InetAddress.getLoopbackAddress());
  private final DatagramSocket snmp = new DatagramSocket(0, InetAddress.getLoopbackAddress());

  /** Echoes the words whose index passes, and answers the others with a wrong word. */
  ScriptedBoard(IntPredicate echoes) throws IOException {
    Thread thread = new Thread(() -> serve(echoes));
    thread.setDaemon(true);
    thread.start();
  }

  private void serve(IntPredicate echoes) {
    try {
      while (true) {
        DatagramPacket packet = new DatagramPacket(new byte[64], 64);
        commands.receive(packet);
        words.add(
            HexFormat.of().withUpperCase().formatHex(packet.getData(), 0, packet.getLength()));
        if (!echoes.test(words.size() - 1)) {
          packet.getData()[0] ^= 1;
        }
        commands.send(packet);
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  /** Runs {@code ticks board} on it, with arguments that are separated by spaces. */
  CommandResult run(String arguments) {
    Stream<Object> head =
        Stream.of(
            "board",
            "127.0.0.1",
            "--port",
            commands.getLocalPort(),
            "--snmp-port",
            snmp.getLocalPort());
    return CommandResult.ticks(Stream.concat(head, Stream.of(arguments.split(" "))).toArray());
  }

  /** Its row under the header {@code telescope_id,address,port,command_port,snmp_port}. */
  String row(int id) {
    return "%d,127.0.0.1,%d,%d,%d\n"
        .formatted(id, 40_000 + id, commands.getLocalPort(), snmp.getLocalPort());
  }

  @Override
  public void close() {
    commands.close();
    snmp.close();
  }
}
