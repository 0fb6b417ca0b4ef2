package io.ticks.stack;

import io.ticks.stack.registry.EmbeddedRegistry;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A schema registry in this JVM, on loopback. */
public final class LocalRegistry implements AutoCloseable {
  private final EmbeddedRegistry registry;

  private LocalRegistry(EmbeddedRegistry registry) {
    this.registry = registry;
  }

  /**
   * Starts it.
   *
   * @param port 0 takes any free one
   * @param directory where its schemas are kept, or null to keep them in memory
   */
  public static LocalRegistry start(int port, @Nullable Path directory) throws IOException {
    return new LocalRegistry(EmbeddedRegistry.start(port, directory));
  }

  public String url() {
    return registry.url();
  }

  @Override
  public void close() {
    registry.close();
  }
}
