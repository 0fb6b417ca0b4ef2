package io.ticks.control;

import io.ticks.protocol.CommandWord;
import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Talks to a board in the byte order that it turns out to take, and counts its echoes. */
final class CheckedCommands {
  private final BoardUnderTest board;
  private final CheckFindings findings;
  private boolean reversed;
  private int sent;
  private int echoed;

  CheckedCommands(BoardUnderTest board, CheckFindings findings) {
    this.board = board;
    this.findings = findings;
  }

  /**
   * Tries which order moves the throttle. The wrong one does no harm, as the word's top byte then
   * names a function that does not exist.
   */
  void findOrder() throws IOException, InterruptedException {
    if (number(BoardOid.THROTTLE) == null) {
      return;
    }
    for (boolean order : List.of(false, true)) {
      reversed = order;
      send(CommandWord.reset());
      send(CommandWord.throttleOff());
      Long before = number(BoardOid.THROTTLE);
      send(CommandWord.throttle(200_000));
      Long after = number(BoardOid.THROTTLE);
      if (before != null && after != null && !Objects.equals(before, after)) {
        findings.put(
            Assumption.COMMAND_ORDER,
            !order,
            order ? "it obeys them only least significant byte first" : "it obeys them");
        return;
      }
    }
    reversed = false;
  }

  void send(CommandWord word) throws IOException, InterruptedException {
    sent++;
    echoed += board.send(reversed ? new CommandWord(Long.reverseBytes(word.bits())) : word) ? 1 : 0;
  }

  @Nullable Long number(BoardOid oid) {
    return board.read(oid).map(reading -> reading.number(oid)).orElse(null);
  }

  /** What comes from now on, for this long. */
  List<HeardDatagram> listenAfresh(long nanos) throws InterruptedException {
    // A bunch that was begun before the last command may still be on its way.
    listen(50_000_000);
    return listen(nanos);
  }

  /** What has come since the last call, and comes for this long. */
  List<HeardDatagram> listen(long nanos) throws InterruptedException {
    board.ticker().sleep(nanos);
    return board.heard();
  }

  boolean anyEchoed() {
    return echoed > 0;
  }

  void judgeEchoes() {
    // The network may lose one.
    findings.put(Assumption.ECHO, echoed >= sent - 1, echoed + " of " + sent);
  }
}
