package io.ticks.cli.internal.board;

import io.ticks.array.ArrayTable;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.CommandResult;
import io.ticks.control.Addresses;
import io.ticks.simulator.Emulator;
import io.ticks.simulator.RealTimeSender;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Emulated boards on free ports, with a socket for each to send to, and their array file. */
final class EmulatedArray implements AutoCloseable {
  static final Inet4Address LOOPBACK = Addresses.ip("127.0.0.1");

  final List<DatagramSocket> receivers = new ArrayList<>();
  final List<SentTrigger> stamped = new CopyOnWriteArrayList<>();
  final List<String> warnings = new CopyOnWriteArrayList<>();
  final Emulator emulator;
  final RealTimeSender sender;
  private final Path file;

  EmulatedArray(Path directory, int size, UnaryOperator<Scenario> scenario) throws IOException {
    List<Telescope> telescopes = new ArrayList<>();
    for (int id = 1; id <= size; id++) {
      DatagramSocket receiver = new DatagramSocket(0, LOOPBACK);
      receiver.setSoTimeout(30_000);
      receivers.add(receiver);
      telescopes.add(
          new Telescope(id, LOOPBACK, receiver.getLocalPort(), "", "", 0, 0, 0, 0, 1, 0, 0));
    }
    Scenario base = new Scenario(new TelescopeArray(telescopes)).rateHz(50).onHostClock();
    emulator = Emulator.onLoopback(scenario.apply(base), warnings::add);
    emulator.simulation().onTrigger(stamped::add);
    sender = emulator.start();
    file =
        Files.writeString(
            directory.resolve("emulated.csv"), ArrayTable.formatAll(emulator.array()));
  }

  /** Runs {@code ticks board} on them, patiently, with arguments that are separated by spaces. */
  CommandResult run(String arguments) {
    Stream<Object> head =
        arguments.contains("--timeout")
            ? Stream.of("board", "--array", file)
            : Stream.of("board", "--array", file, "--timeout", "20s");
    return CommandResult.ticks(Stream.concat(head, Stream.of(arguments.split(" "))).toArray());
  }

  @Override
  public void close() throws IOException {
    emulator.close();
    receivers.forEach(DatagramSocket::close);
  }
}
