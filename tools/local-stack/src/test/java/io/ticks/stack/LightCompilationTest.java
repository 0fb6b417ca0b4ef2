package io.ticks.stack;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.coincidence.AppSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
import java.lang.management.ManagementFactory;
import java.net.Inet4Address;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LightCompilationTest {
  /** One malformed pattern makes the JVM drop them all, with no error. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theJvmTakesTheDirectives(boolean batches, @TempDir Path directory) throws Exception {
    TelescopeArray array =
        new TelescopeArray(
            List.of(
                new Telescope(1, (Inet4Address) Ports.loopback(), 55001, "", "", 0, 0, 0, 0, 1)));
    LightCompilation.apply(
        new AppSettings(
            array, Rule.DEFAULT, Policy.DEFAULT, new Topics("ticks"), batches, 1, 1, Map.of()),
        directory);
    try {
      String directives = command("compilerDirectivesPrint");
      assertThat(directives).contains("io/ticks/engine/search/*.*", "-*Router.seal");
      assertThat(directives.contains("org/apache/kafka/connect/runtime/*.*")).isEqualTo(!batches);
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
