package io.ticks.stack.registry;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** Confluent's compatibility levels. */
enum Compatibility {
  NONE(false, false, false),
  BACKWARD(true, false, false),
  BACKWARD_TRANSITIVE(true, false, true),
  FORWARD(false, true, false),
  FORWARD_TRANSITIVE(false, true, true),
  FULL(true, true, false),
  FULL_TRANSITIVE(true, true, true);

  private final boolean readsOld;
  private final boolean readByOld;
  private final boolean transitive;

  Compatibility(boolean readsOld, boolean readByOld, boolean transitive) {
    this.readsOld = readsOld;
    this.readByOld = readByOld;
    this.transitive = transitive;
  }

  /** Why {@code candidate} may not follow {@code earlier}, oldest first. Empty if it may. */
  List<String> objections(Schema candidate, List<Schema> earlier) {
    List<String> objections = new ArrayList<>();
    int first = transitive ? 0 : Math.max(0, earlier.size() - 1);
    for (Schema old : earlier.subList(first, earlier.size())) {
      if (readsOld) {
        objections.addAll(obstacles("the new schema cannot read the old", candidate, old));
      }
      if (readByOld) {
        objections.addAll(obstacles("the old schema cannot read the new", old, candidate));
      }
    }
    return objections;
  }

  private static List<String> obstacles(String direction, Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(
            found ->
                direction
                    + ": "
                    + found.getType()
                    + " at "
                    + found.getLocation()
                    + ", "
                    + found.getMessage())
        .toList();
  }
}
