package io.ticks.stack;

import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Finds free ports, and says in one line when a wanted one is taken. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  // Below the range from which kernels give out source ports, so that no outgoing connection can
  // take a port between our choosing it and its server binding it.
  private static final int FIRST = 20_000;
  private static final int END = 32_000;
  private static final int MAX_PORT = 65_535;
  private static final Set<Integer> GIVEN_OUT = ConcurrentHashMap.newKeySet();

  private Ports() {}

  /** 127.0.0.1, even where Java prefers IPv6. */
  public static Inet4Address loopback() {
    try {
      return (Inet4Address) InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    } catch (UnknownHostException e) {
      throw new AssertionError("four bytes are an address", e);
    }
  }

  /** A loopback port that is free for both TCP and UDP, and that this JVM has not had before. */
  public static int free() {
    int start = ThreadLocalRandom.current().nextInt(END - FIRST);
    for (int i = 0; i < END - FIRST; i++) {
      int port = FIRST + (start + i) % (END - FIRST);
      if (GIVEN_OUT.add(port) && isFree(port)) {
        return port;
      }
    }
    throw new FailureException("no port between " + FIRST + " and " + END + " is free.");
  }

  /** The TCP port that {@code flag} asks for, or any free one for 0. */
  public static int claimTcp(int port, String service, String flag) {
    if (port < 0 || port > MAX_PORT) {
      throw new InputException(flag + " is " + port + "; give 1 to 65535, or 0 for any free port.");
    }
    if (port == 0) {
      return free();
    }
    try {
      bindTcp(port);
    } catch (IOException e) {
      throw new FailureException(
          "%s cannot listen on %s:%d (%s); stop what uses that port, or give another %s, or --free-ports."
              .formatted(service, LOOPBACK, port, e.getMessage(), flag),
          e);
    }
    GIVEN_OUT.add(port);
    return port;
  }

  /** Fails unless boards' datagrams can be received here. */
  static void requireUdp(String address, int port) {
    try {
      bindUdp(address, port);
    } catch (IOException e) {
      throw new FailureException(
          ("cannot receive on UDP %s:%d (%s); stop what uses that port, or change the array file's"
                  + " port or --bind-address.")
              .formatted(address, port, e.getMessage()),
          e);
    }
  }

  /** The receive buffer that the kernel grants a socket that asks for this much. */
  public static int grantedReceiveBuffer(int wantedBytes) throws IOException {
    try (DatagramSocket socket = new DatagramSocket(null)) {
      socket.setReceiveBufferSize(wantedBytes);
      return socket.getReceiveBufferSize();
    }
  }

  private static boolean isFree(int port) {
    try {
      bindTcp(port);
      bindUdp(LOOPBACK, port);
      return true;
    } catch (IOException taken) {
      return false;
    }
  }

  private static void bindTcp(int port) throws IOException {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(loopback(), port));
    }
  }

  private static void bindUdp(String address, int port) throws IOException {
    new DatagramSocket(new InetSocketAddress(address, port)).close();
  }
}
