package io.ticks.control;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.internal.BoardOid;
import io.ticks.simulator.Firmware;
import io.ticks.simulator.SimulatedBoard;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.model.Scenario;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.Variable;

/** The emulator's firmware on simulated time, with hooks that make it behave otherwise. */
final class AlteredBoard implements BoardUnderTest, Ticker {
  static final long SECOND = 1_000_000_000;
  private static final long STEP_NANOS = 10_000_000;
  private static final Inet4Address HOST = Addresses.ip("127.0.0.1");

  final Simulation simulation;
  final SimulatedBoard board;

  /** Turns a word into the one that is obeyed, or into null. */
  UnaryOperator<CommandWord> onCommand = word -> word;

  Consumer<Map<BoardOid, Variable>> onSnmp = values -> {};
  Consumer<ByteBuffer> onDatagram = datagram -> {};
  BooleanSupplier lost = () -> false;
  boolean echoes = true;
  boolean servesSnmp = true;

  /** External triggers that are kept beside the firmware's own, until their time. */
  final TreeSet<Long> queued = new TreeSet<>();

  private final Firmware firmware;
  private final List<HeardDatagram> heard = new ArrayList<>();
  private boolean routed;

  AlteredBoard(UnaryOperator<Scenario> scenario) throws IOException {
    TelescopeArray array = new TelescopeArray(List.of(Telescope.of(1, HOST, 55_000)));
    simulation =
        new Simulation(scenario.apply(new Scenario(array).fromPowerUp(true)), this::receive);
    board = simulation.board(1);
    firmware = new Firmware(board, new InetSocketAddress(HOST, 1), to -> routed = to != null);
    simulation.advanceBy(SECOND + 123_456_789);
  }

  private void receive(int unused, long taiNanos, byte[] datagram, int length) {
    if (routed && !lost.getAsBoolean()) {
      byte[] bytes = Arrays.copyOf(datagram, length);
      onDatagram.accept(ByteBuffer.wrap(bytes));
      heard.add(new HeardDatagram(taiNanos, bytes));
    }
  }

  CheckFindings check() throws IOException, InterruptedException {
    List<CommandWord> destination =
        List.of(
            CommandWord.destinationMac(0x6805CA3A8F28L),
            CommandWord.destinationIp(HOST),
            CommandWord.destinationPort(55_000));
    return CheckProcedure.run(this, destination, new BoardClock(this, 0));
  }

  @Override
  public Ticker ticker() {
    return this;
  }

  @Override
  public long nanos() {
    return simulation.nowNanos();
  }

  @Override
  public void sleep(long nanos) {
    for (long end = nanos() + nanos; nanos() < end; ) {
      if (!queued.isEmpty() && queued.first() <= nanos() + STEP_NANOS) {
        board.externalTrigger(queued.pollFirst());
      }
      simulation.advanceTo(Math.min(end, nanos() + STEP_NANOS));
    }
  }

  @Override
  public boolean send(CommandWord word) throws IOException {
    CommandWord obeyed = onCommand.apply(word);
    if (obeyed != null) {
      firmware.obey(obeyed);
    }
    sleep(50_000_000);
    return echoes;
  }

  @Override
  public Optional<SnmpReading> read(BoardOid... oids) {
    Map<OID, Variable> served = firmware.snmpValues(nanos() - simulation.startNanos());
    Map<BoardOid, Variable> values = new EnumMap<>(BoardOid.class);
    Arrays.stream(BoardOid.values())
        .forEach(oid -> values.put(oid, served.get(new OID(oid.dotted()))));
    onSnmp.accept(values);
    values.keySet().retainAll(List.of(oids));
    return servesSnmp ? Optional.of(new SnmpReading(values, Instant.EPOCH)) : Optional.empty();
  }

  @Override
  public List<HeardDatagram> heard() {
    List<HeardDatagram> taken = List.copyOf(heard);
    heard.clear();
    return taken;
  }
}
