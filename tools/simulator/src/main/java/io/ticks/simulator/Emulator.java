package io.ticks.simulator;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.protocol.CommandWord;
import io.ticks.simulator.control.ControlPorts;
import io.ticks.simulator.control.SnmpAgent;
import io.ticks.simulator.model.Scenario;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Simulated boards as the network sees real ones: they send, take commands and serve SNMP. */
public final class Emulator implements Closeable {
  private final UdpSink sink;
  private final ControlPorts ports;
  private final Simulation simulation;
  private final Consumer<String> warnings;
  private final List<Firmware> firmware = new ArrayList<>();
  private @Nullable RealTimeSender sender;

  private Emulator(Scenario scenario, UdpSink sink, ControlPorts ports, Consumer<String> warnings) {
    this.sink = sink;
    this.ports = ports;
    this.warnings = warnings;
    simulation = new Simulation(scenario, sink);
  }

  /** Boards that send to 127.0.0.1, and never beyond loopback. */
  public static Emulator onLoopback(Scenario scenario, Consumer<String> warnings)
      throws IOException {
    return open(scenario, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), false, warnings);
  }

  /**
   * Binds every board's ports. One whose usual command or SNMP port cannot be had takes a free one,
   * which {@link #array} gives.
   */
  public static Emulator open(
      Scenario scenario, InetAddress host, boolean beyondLoopback, Consumer<String> warnings)
      throws IOException {
    UdpSink sink = UdpSink.open(scenario.array(), host, beyondLoopback);
    try {
      return new Emulator(scenario, sink, new ControlPorts(scenario.array()), warnings);
    } catch (IOException e) {
      sink.close();
      throw e;
    }
  }

  /** The array with the command and SNMP ports that its boards really have. */
  public TelescopeArray array() {
    return ports.array();
  }

  /** For setting up before {@link #start}. Afterwards, go through the sender. */
  public Simulation simulation() {
    return simulation;
  }

  /** How often a datagram found no listener, or could not be sent. */
  public long sendFailures() {
    return sink.failures();
  }

  /** Starts the boards. Closing the emulator stops them. */
  public RealTimeSender start() throws IOException {
    List<Telescope> telescopes = simulation.telescopes();
    for (int i = 0; i < telescopes.size(); i++) {
      int index = i;
      firmware.add(
          new Firmware(
              simulation.boards().get(i),
              new InetSocketAddress(sink.host(), telescopes.get(i).port()),
              to -> {
                if (to == null) {
                  sink.disconnect(index);
                } else {
                  sink.redirect(index, to);
                }
              }));
    }
    RealTimeSender started = RealTimeSender.start(simulation);
    sender = started;
    ports.serve((board, snmp, datagram) -> reply(started, board, snmp, datagram), warnings);
    return started;
  }

  private byte @Nullable [] reply(
      RealTimeSender running, int index, boolean snmp, ByteBuffer datagram) throws IOException {
    Firmware board = firmware.get(index);
    if (!running.get(unused -> board.isReachable())) {
      return null;
    }
    if (snmp) {
      return SnmpAgent.answer(
          datagram, () -> running.get(s -> board.snmpValues(s.nowNanos() - s.startNanos())));
    }
    if (datagram.remaining() != CommandWord.BYTES) {
      return null;
    }
    CommandWord word = new CommandWord(datagram.getLong());
    running.apply(
        s -> {
          try {
            board.obey(word);
          } catch (IOException e) {
            int id = s.telescopes().get(index).id();
            warnings.accept("telescope " + id + " now sends nowhere: " + e.getMessage());
          }
        });
    return word.toBytes();
  }

  @Override
  public void close() throws IOException {
    ports.close();
    if (sender != null) {
      sender.close();
    }
    sink.close();
  }
}
