package io.ticks.connector.internal.udp;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A board: the address that it sends from, and the port that it sends to. */
public record BoardAddress(int telescopeId, InetAddress address, int port) {
  public static final int MAX_BOARDS = 1000;

  private static final int DEFAULT_PORT = 55000;
  private static final Pattern ENTRY =
      Pattern.compile("(\\d{1,9})\\s*@\\s*([^:\\s]+)(?::(\\d{1,9}))?");
  private static final Pattern IPV4 = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}");

  /** Parses entries of the form {@code ID@ADDRESS:PORT}, and checks that they can be told apart. */
  public static List<BoardAddress> parseAll(List<String> entries) {
    List<BoardAddress> boards =
        entries.stream().filter(e -> !e.isBlank()).map(BoardAddress::parse).toList();
    if (boards.isEmpty() || boards.size() > MAX_BOARDS) {
      throw new IllegalArgumentException(
          "there are "
              + boards.size()
              + " boards; list 1 to "
              + MAX_BOARDS
              + ", each as ID@ADDRESS:PORT");
    }
    Map<Object, BoardAddress> seen = new HashMap<>();
    for (BoardAddress board : boards) {
      if (seen.put(board.telescopeId, board) != null) {
        throw new IllegalArgumentException(
            "telescope " + board.telescopeId + " is listed twice; give each board its own id");
      }
      BoardAddress twin = seen.put(List.of(board.address, board.port), board);
      if (twin != null) {
        throw new IllegalArgumentException(
            "telescopes "
                + twin.telescopeId
                + " and "
                + board.telescopeId
                + " both send from "
                + board.address.getHostAddress()
                + " to port "
                + board.port
                + "; change one address or port");
      }
    }
    return boards;
  }

  private static BoardAddress parse(String entry) {
    Matcher matcher = ENTRY.matcher(entry.strip());
    if (!matcher.matches()) {
      throw new IllegalArgumentException(
          "'" + entry + "' is not a board; write ID@ADDRESS or ID@ADDRESS:PORT");
    }
    int id = Integer.parseInt(matcher.group(1));
    int port = matcher.group(3) == null ? DEFAULT_PORT : Integer.parseInt(matcher.group(3));
    if (id < 1 || id > 65535 || port < 1 || port > 65535) {
      throw new IllegalArgumentException(
          "in '" + entry + "', the telescope id and the port must each be 1 to 65535");
    }
    return new BoardAddress(id, parseIpv4(matcher.group(2)), port);
  }

  /** Takes only a literal, so that no setting causes a name look-up. */
  public static InetAddress parseIpv4(String text) {
    String problem = "'" + text + "' is not an IPv4 address; write four numbers from 0 to 255";
    if (!IPV4.matcher(text).matches()) {
      throw new IllegalArgumentException(problem);
    }
    String[] parts = text.split("\\.", -1);
    byte[] bytes = new byte[parts.length];
    for (int i = 0; i < parts.length; i++) {
      int part = Integer.parseInt(parts[i]);
      if (part > 255) {
        throw new IllegalArgumentException(problem);
      }
      bytes[i] = (byte) part;
    }
    try {
      return InetAddress.getByAddress(bytes);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(problem, e);
    }
  }

  /** The entry that {@link #parseAll} reads. */
  public String entry() {
    return telescopeId + "@" + address.getHostAddress() + ":" + port;
  }
}
