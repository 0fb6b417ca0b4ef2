package io.ticks.swat;

import io.ticks.swat.CameraClient.Record;
import io.ticks.swat.CameraClient.Request;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A camera that holds each event until its SWAT client has a request for it. */
public final class CameraServer {
  public enum Fate {
    HELD,
    KEPT,
    DROPPED
  }

  public static final class Event {
    public final long counter;
    public final Record record;
    public Fate fate = Fate.HELD;
    public long eventId;

    private final int place;

    private Event(long counter, Record record, int place) {
      this.counter = counter;
      this.record = record;
      this.place = place;
    }

    @Override
    public String toString() {
      return "%d at %d: %s".formatted(counter, record.stampNanos(), fate);
    }
  }

  public static final int SHOWER_CANDIDATE = 3;

  public final CameraClient client;
  public final List<Event> events = new ArrayList<>();
  public final List<Request> requests = new ArrayList<>();

  /** Whether it finds a request's event by its id, and not by its time. */
  public boolean matchesById;

  /** If this is not negative, it numbers its events from here, and not as its board does. */
  public long ownCount = -1;

  /** How many requests it reads in 50 ms. */
  public int readsPerNap = Integer.MAX_VALUE;

  private final Map<Long, Event> byStamp = new HashMap<>();
  private final Map<Long, List<Event>> byId = new HashMap<>();
  private int settled;

  public CameraServer(int telescopeId, boolean sends) {
    client = new CameraClient(telescopeId, sends);
  }

  public void trigger(long counter, long stampNanos, boolean busy) {
    trigger(counter, stampNanos, busy, SHOWER_CANDIDATE);
  }

  /** A busy trigger has no event, and repeats the last id. */
  public void trigger(long counter, long stampNanos, boolean busy, int type) {
    ownCount += ownCount >= 0 && !busy ? 1 : 0;
    Record record = Record.of(ownCount >= 0 ? ownCount : counter, stampNanos, type, !busy);
    client.submit(record);
    if (!busy) {
      Event event = new Event(counter, record, events.size());
      events.add(event);
      byStamp.put(stampNanos, event);
      byId.computeIfAbsent(record.id(), id -> new ArrayList<>()).add(event);
    }
  }

  /** Obeys the requests that its client holds. */
  public void read() {
    for (int reads = 0; reads < readsPerNap; reads++) {
      Request request = client.poll();
      if (request == null) {
        return;
      }
      requests.add(request);
      Event event = find(request.trigger());
      if (!request.trigger().hasData() || (event == null && request.negative())) {
        throw new AssertionError("camera " + client.telescopeId + " has no event for " + request);
      }
      if (request.negative()) {
        for (; settled <= event.place; settled++) {
          settle(events.get(settled), Fate.DROPPED, 0);
        }
      } else if (event != null) {
        settle(event, Fate.KEPT, request.eventId());
      }
    }
  }

  /** A board's counter may repeat, and then the nearer time decides. */
  private Event find(Record asked) {
    if (!matchesById) {
      return byStamp.get(asked.stampNanos());
    }
    return byId.getOrDefault(asked.id(), List.of()).stream()
        .min(Comparator.comparingLong(e -> Math.abs(e.record.stampNanos() - asked.stampNanos())))
        .orElse(null);
  }

  private static void settle(Event event, Fate fate, long eventId) {
    if (event.fate == Fate.HELD) {
      event.fate = fate;
      event.eventId = eventId;
    }
  }

  public List<Long> counters(Fate fate) {
    return events.stream().filter(event -> event.fate == fate).map(event -> event.counter).toList();
  }
}
