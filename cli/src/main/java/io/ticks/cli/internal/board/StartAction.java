package io.ticks.cli.internal.board;

import io.ticks.cli.internal.InputException;
import io.ticks.cli.internal.board.Conversation.Order;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.SocketException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code ticks board start}. */
@Command(
    name = "start",
    description = {
      "Reset, set up and start boards, all on the same PPS.",
      "Sends reset, set-mac, set-ip, set-port, spi, throttle and get-ready."
    })
final class StartAction implements Callable<Integer> {
  @ParentCommand private BoardCommand parent;

  @Option(
      names = "--to",
      paramLabel = "IP",
      description =
          "Where bunches go. Default: the board's default destination, or 127.0.0.1 on loopback.")
  private @Nullable String destination;

  @Option(
      names = "--to-port",
      paramLabel = "PORT",
      description = "The port that they go to. Default: the array file's port, or 55000.")
  private @Nullable Integer port;

  @Option(
      names = "--mac",
      paramLabel = "MAC",
      description = "The MAC address that they go to. Default: that of this machine's interface.")
  private @Nullable String mac;

  @Option(names = "--spi", paramLabel = "on|off", description = "Default: on.")
  private String spi = "on";

  @Option(names = "--throttle", paramLabel = "TIME|off", description = "Default: off.")
  private String throttle = "off";

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (Conversation talk = parent.converse()) {
      Map<Target, List<Order>> plans = new HashMap<>();
      int steps = 0;
      for (Target board : talk.boards()) {
        List<Order> plan = plan(board);
        plans.put(board, plan);
        steps = plan.size();
      }
      for (int i = 0; i < steps; i++) {
        int step = i;
        talk.send(board -> Objects.requireNonNull(plans.get(board)).get(step));
      }
      SharedPps.start(talk);
      talk.finish();
    }
    return 0;
  }

  private List<Order> plan(Target board) throws SocketException {
    Inet4Address derived = Addresses.defaultDestination(board.address());
    Inet4Address to;
    if (destination != null) {
      to = Addresses.host(destination);
    } else {
      to = board.address().isLoopbackAddress() ? Addresses.ip("127.0.0.1") : derived;
    }
    Order ip = Orders.ip(to);
    return List.of(
        Orders.RESET,
        Orders.mac(mac == null ? localMac(board, to) : Addresses.mac(mac)),
        to.equals(derived) ? new Order(ip.word(), ip.meaning() + " (its default destination)") : ip,
        Orders.port(port == null ? board.dataPort() : port),
        Orders.spi(spi),
        Orders.throttle(throttle));
  }

  private static long localMac(Target board, Inet4Address to) throws SocketException {
    return Addresses.localMac(to)
        .orElseThrow(
            () ->
                new InputException(
                    "%s would send to %s, which is not this machine; give that host's --mac, or --to."
                        .formatted(board, to.getHostAddress())));
  }
}
