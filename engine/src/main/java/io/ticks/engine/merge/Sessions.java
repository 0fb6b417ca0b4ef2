package io.ticks.engine.merge;

import io.ticks.engine.route.RoutedTriggers;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.TriggerDecoder;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sessions that have published about one board, and how long to wait for their triggers. */
final class Sessions {
  /** How long after its progress a segment's triggers may still come, once its task has ended. */
  private static final long ENDED_PATIENCE_MILLIS = 5000;

  /** The same while the task goes on, as when one topic's broker is away and the other's is not. */
  private static final long LIVE_PATIENCE_MILLIS = 30_000;

  /** A session is taken to have ended when another has gone on for this long without it. */
  private static final long ENDED_MILLIS = 1000;

  /** Chunks come at most every 25 ms, so this many take longer than the patience. */
  private static final long OVERTAKING_CHUNKS = 250;

  /** Longer than the connector's buffer covers. */
  private static final long FORGET_AFTER_MILLIS = 600_000;

  final List<Session> all = new ArrayList<>(2);

  private final BoardStore store;

  // The latest start and arrival time of any forgotten session.
  private long forgottenStart;
  private long forgottenMillis;

  private long recordsCome;

  Sessions(BoardStore store) {
    this.store = store;
  }

  @Nullable Session find(long id) {
    for (int i = all.size() - 1; i >= 0; i--) {
      if (all.get(i).id == id) {
        return all.get(i);
      }
    }
    return null;
  }

  Session get(long id) {
    Session session = find(id);
    if (session == null) {
      session = new Session(id, store);
      all.add(session);
    }
    return session;
  }

  /** Notes a progress record, and returns its session. */
  Session came(Segment segment) {
    Session session = get(segment.session());
    session.came(segment, ++recordsCome);
    return session;
  }

  /** Whether a record is read again, as after the app's offsets have expired. */
  boolean isForgotten(long id, long arrivalMillis) {
    return TriggerDecoder.sessionOf(id) <= forgottenStart
        && arrivalMillis <= forgottenMillis
        && find(id) == null;
  }

  void forgetUpTo(long id, long arrivalMillis) {
    forgottenStart = Math.max(forgottenStart, TriggerDecoder.sessionOf(id));
    forgottenMillis = Math.max(forgottenMillis, arrivalMillis);
  }

  /** Returns how many of the triggers had come before. */
  long addTriggers(RoutedTriggers triggers, long wallMillis, VarintWriter scratch) {
    if (isForgotten(triggers.session(), 0)) {
      return triggers.end() - triggers.first();
    }
    for (Session other : all) {
      ChunkQueue queue = other.triggers.from(triggers.router(), triggers.batched());
      if (queue != null) {
        queue.chunksOfOthers++;
      }
    }
    Session session = get(triggers.session());
    session.touchedWallMillis = wallMillis;
    return session.triggers.add(triggers, scratch);
  }

  /** Whether all triggers that precede the segment's end have come, or never will. */
  boolean isSettled(Session session, Segment segment, ReadProgress read, long newestMillis) {
    SessionTriggers triggers = session.triggers;
    if (triggers.holds(0, segment.endSequence())
        || triggers.passed(segment.router(), segment.endSequence())
        || isOvertaken(session)) {
      return true;
    }
    boolean ended =
        Math.max(newestMillis, lastCameMillis()) - session.lastCameMillis > ENDED_MILLIS;
    long patienceMillis =
        triggers.holds(segment.firstSequence(), segment.endSequence())
            ? 0
            : ended || triggers.reached(segment.endSequence())
                ? ENDED_PATIENCE_MILLIS
                : LIVE_PATIENCE_MILLIS;
    return read.hasReadAll(segment.routedMillis(), patienceMillis);
  }

  /** Whether the session has ended, and its trigger partition has gone on with another's. */
  boolean isOvertaken(Session session) {
    if (session.triggers.partitions.size() != 1) {
      return false;
    }
    ChunkQueue queue = session.triggers.partitions.get(0);
    for (Session other : all) {
      // Its host's clock may be ahead, so the order of the records must say so too.
      boolean successor =
          other.firstCameMillis > session.lastCameMillis
              && other.firstCameNumber > session.lastCameNumber;
      boolean survivor =
          other.lastCameMillis - session.lastCameMillis > ENDED_PATIENCE_MILLIS
              && queue.chunksOfOthers >= OVERTAKING_CHUNKS;
      if ((survivor || (successor && queue.chunksOfOthers > 0))
          && other.triggers.from(queue.router, queue.batched) != null) {
        return true;
      }
    }
    return false;
  }

  private long lastCameMillis() {
    return all.stream().mapToLong(session -> session.lastCameMillis).max().orElse(0);
  }

  /** Removes the sessions that have long been quiet, with what they left in the store. */
  void forgetEnded(long leadingId, ReadProgress read) {
    all.removeIf(
        session -> {
          if (session.touchedWallMillis == 0) {
            session.touchedWallMillis = read.wallMillis();
          }
          boolean ended =
              session.id != leadingId
                  && session.unadmitted == 0
                  && session.admitted.first() == null
                  && read.allReadMillis() - session.touchedWallMillis >= FORGET_AFTER_MILLIS;
          if (ended) {
            session.triggers.skipTo(Long.MAX_VALUE);
            forgetUpTo(session.rank == 0 ? 0 : session.id, session.lastMillis);
          }
          return ended;
        });
  }

  void checkpoint(VarintWriter snapshot) {
    snapshot.put(recordsCome).put(forgottenStart).put(forgottenMillis).put(all.size());
    all.forEach(session -> session.checkpoint(snapshot));
  }

  void restore(VarintReader snapshot) {
    recordsCome = snapshot.next();
    forgottenStart = snapshot.next();
    forgottenMillis = snapshot.next();
    for (int count = snapshot.nextInt(); count > 0; count--) {
      all.add(Session.restore(store, snapshot));
    }
  }
}
