package io.ticks.stack;

import io.ticks.errors.ErrorText;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;
import org.apache.logging.log4j.jul.Log4jBridgeHandler;
import org.jspecify.annotations.Nullable;

/** Sends this JVM's log, the broker's and worker's included, to a file of bounded size. */
public final class StackLog {
  private static final String PATTERN = "%d{ISO8601}{UTC}Z %-5p [%t] %c{1}: %m%n";
  private static final String APPENDER = "file";

  private final Path file;
  private final boolean temporary;

  private StackLog(Path file, boolean temporary) {
    this.file = file;
    this.temporary = temporary;
  }

  /** Logs to this file from now on, or to a temporary one that outlasts a failure. */
  static StackLog open(@Nullable Path chosen) throws IOException {
    Path file = chosen == null ? Files.createTempFile("ticks-", ".log") : chosen.toAbsolutePath();
    try {
      Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND).close();
    } catch (IOException e) {
      throw new InputException("the log cannot be written: " + ErrorText.describe(e), e);
    }
    writeTo(file);
    return new StackLog(file, chosen == null);
  }

  Path file() {
    return file;
  }

  void discardIfTemporary() {
    if (temporary && !file.toFile().delete()) {
      file.toFile().deleteOnExit();
    }
  }

  /** Logs to {@code file} from now on. At 32 MB it is renamed, and three such are kept. */
  public static void writeTo(Path file) {
    ConfigurationBuilder<BuiltConfiguration> log =
        ConfigurationBuilderFactory.newConfigurationBuilder();
    // Log4j reads "${" in a file's name as a look-up, and "%" in a pattern as a field.
    String name = file.toString().replace("${", "$${");
    // Log4j would print a stack trace for each line that a full disk refuses.
    log.setStatusLevel(Level.OFF).setShutdownHook("disable");
    log.add(
        log.newAppender(APPENDER, "RollingFile")
            .addAttribute("fileName", name)
            .addAttribute("filePattern", name.replace("%", "%%") + ".%i")
            .add(log.newLayout("PatternLayout").addAttribute("pattern", PATTERN))
            .addComponent(
                log.newComponent("SizeBasedTriggeringPolicy").addAttribute("size", "32MB"))
            .addComponent(log.newComponent("DefaultRolloverStrategy").addAttribute("max", 3)));
    String chosen = System.getenv("TICKS_LOG_LEVEL");
    log.add(log.newRootLogger(Level.toLevel(chosen, Level.WARN)).add(log.newAppenderRef(APPENDER)));
    log.add(log.newLogger("io.ticks", Level.toLevel(chosen, Level.INFO)));
    Configurator.reconfigure(log.build());
    // The worker's REST server logs through java.util.logging.
    Log4jBridgeHandler.install(true, null, false);
  }
}
