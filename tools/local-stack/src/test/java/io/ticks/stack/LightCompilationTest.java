package io.ticks.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LightCompilationTest {
  /** One malformed pattern makes the JVM drop them all, with no error. */
  @Test
  void theJvmTakesTheDirectives(@TempDir Path directory) throws Exception {
    LightCompilation.apply(directory);
    try {
      assertThat(command("compilerDirectivesPrint")).contains("io/ticks/*.*", "-*Publisher.*");
      assertThat(directory).isEmptyDirectory();
    } finally {
      command("compilerDirectivesClear");
    }
  }

  private static String command(String name) throws JMException {
    return (String)
        ManagementFactory.getPlatformMBeanServer()
            .invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), name, null, null);
  }
}
