package io.ticks.schemas.internal.registry;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** How a record names its schema: by a GUID, or else by a number within a registry context. */
record SchemaId(int number, @Nullable UUID guid) {
  @Override
  public String toString() {
    return guid == null ? Integer.toString(number) : guid.toString();
  }
}
