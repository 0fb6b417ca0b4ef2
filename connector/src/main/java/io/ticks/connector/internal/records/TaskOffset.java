package io.ticks.connector.internal.records;

import io.ticks.intake.model.BoardPosition;
import java.util.AbstractMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The positions of all a task's boards as one source offset, since a record of the log holds them
 * all. Connect stores few of the offsets that it is given, so the entries are made only when it
 * asks. This is a stored format: the session, and under each telescope the values of its own
 * offset.
 */
public final class TaskOffset extends AbstractMap<String, Object> {
  private static final String KEY = "task_of_telescope";

  private final long session;
  private final List<Integer> telescopeIds;
  private final @Nullable BoardPosition[] positions;

  TaskOffset(long session, List<Integer> telescopeIds, @Nullable BoardPosition[] positions) {
    this.session = session;
    this.telescopeIds = telescopeIds;
    this.positions = positions.clone();
  }

  /** The source partition of the task whose lowest telescope this is. */
  public static Map<String, String> partition(int telescopeId) {
    return Map.of(KEY, Integer.toString(telescopeId));
  }

  @Override
  public Set<Entry<String, Object>> entrySet() {
    Map<String, Object> entries = new HashMap<>(SourceOffsets.offset(session, null));
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] != null) {
        entries.put(
            telescopeIds.get(i).toString(),
            SourceOffsets.text(SourceOffsets.offset(session, positions[i])));
      }
    }
    return entries.entrySet();
  }

  /**
   * A board's own offset goes with its status, once a second. This brings it up to date from the
   * tasks' offsets. So a board whose own offset has been deleted starts afresh.
   */
  public static Map<String, ?> newest(
      int telescopeId, Map<String, ?> own, List<Map<String, Object>> ofTasks) {
    Map<String, ?> newest = own;
    for (Map<String, Object> task : ofTasks) {
      if (task.get(Integer.toString(telescopeId)) instanceof String values
          && SourceOffsets.session(task) >= SourceOffsets.session(newest)) {
        newest = SourceOffsets.parse(values);
      }
    }
    return newest;
  }
}
