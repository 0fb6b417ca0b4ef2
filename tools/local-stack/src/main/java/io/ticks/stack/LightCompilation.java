package io.ticks.stack;

import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/**
 * Keeps the optimising compiler to the packages that run for each trigger. Otherwise the rest of
 * Kafka takes a third of two cores to compile, and a stack that starts under load loses triggers.
 */
final class LightCompilation {
  private LightCompilation() {}

  /** Applies to this JVM from now on. The JVM takes directives only from a file. */
  static void apply(Path directory) throws IOException {
    Path file = directory.resolve("compiler-directives.json");
    try (InputStream in = LightCompilation.class.getResourceAsStream("compiler-directives.json")) {
      Files.copy(Objects.requireNonNull(in), file, StandardCopyOption.REPLACE_EXISTING);
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "compilerDirectivesAdd",
              new Object[] {new String[] {'"' + file.toString() + '"'}},
              new String[] {String[].class.getName()});
    } catch (JMException | RuntimeException e) {
      LoggerFactory.getLogger(LightCompilation.class)
          .info("This JVM takes no compiler directives, so it will warm up more slowly", e);
    } finally {
      Files.deleteIfExists(file);
    }
  }
}
