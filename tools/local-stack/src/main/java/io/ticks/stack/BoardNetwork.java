package io.ticks.stack;

import static java.util.stream.Collectors.joining;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.errors.InputException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Finds this host's address on the boards' network, from its interfaces alone. */
public final class BoardNetwork {
  static final String EVERY_INTERFACE = "0.0.0.0";

  /** One of this host's addresses, with the length of its network's prefix. */
  record HostAddress(InetAddress address, int prefixBits) {
    boolean faces(InetAddress board) {
      return (bits(address) ^ bits(board)) >>> (Integer.SIZE - prefixBits) == 0;
    }

    private static long bits(InetAddress address) {
      return Integer.toUnsignedLong(ByteBuffer.wrap(address.getAddress()).getInt());
    }

    @Override
    public String toString() {
      return address.getHostAddress() + "/" + prefixBits;
    }
  }

  private BoardNetwork() {}

  /** The address that faces the boards, or every interface if they are on several networks. */
  public static String bindAddress(TelescopeArray array) {
    try {
      return choose(
          array,
          NetworkInterface.networkInterfaces()
              .flatMap(device -> device.getInterfaceAddresses().stream())
              .filter(own -> own.getAddress() instanceof Inet4Address)
              .map(own -> new HostAddress(own.getAddress(), own.getNetworkPrefixLength()))
              .toList());
    } catch (SocketException e) {
      throw new InputException(
          "this host's interfaces cannot be listed (" + e.getMessage() + "); give --bind-address.",
          e);
    }
  }

  static String choose(TelescopeArray array, List<HostAddress> own) {
    Set<String> chosen = new TreeSet<>();
    for (Telescope board : array.telescopes()) {
      chosen.add(board.address().isLoopbackAddress() ? Ports.LOOPBACK : facing(board, own));
    }
    return chosen.size() == 1 ? chosen.iterator().next() : EVERY_INTERFACE;
  }

  private static String facing(Telescope board, List<HostAddress> own) {
    List<HostAddress> facing = own.stream().filter(host -> host.faces(board.address())).toList();
    if (facing.size() == 1) {
      return facing.get(0).address().getHostAddress();
    }
    String name = "telescope " + board.id() + " (" + board.address().getHostAddress() + ")";
    // A wrong guess would hear nothing all night, and every interface would hear anybody.
    throw new InputException(
        facing.isEmpty()
            ? ("this host has no address on the network of %s, only %s; bring that network up, or"
                    + " give --bind-address with the address that the boards send to (127.0.0.1 to"
                    + " open a stored night).")
                .formatted(name, list(own))
            : ("this host has several addresses on the network of %s: %s; give --bind-address with"
                    + " the one that the boards send to, or 0.0.0.0 for every interface.")
                .formatted(name, list(facing)));
  }

  private static String list(List<HostAddress> addresses) {
    return addresses.stream().map(HostAddress::toString).collect(joining(", "));
  }
}
