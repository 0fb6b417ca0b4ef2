package io.ticks.release;

import io.ticks.cli.Ticks;
import io.ticks.connector.TicksAvroConverter;
import io.ticks.connector.TicksMetricsExtension;
import io.ticks.connector.TicksSourceConnector;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The names that can be read with nothing running: commands, flags, settings and topics. */
final class DeclaredNames {
  /** Nothing lists these, and some take millions of triggers to provoke. */
  private static final List<String> KEEP_ALL_REASONS =
      List.of(
          "a clock that jumped or is ahead",
          "decided early to save memory",
          "it has left its subarray",
          "late triggers, or a clock that is behind",
          "lost or unstamped triggers",
          "no gap longer than the window",
          "no valid time",
          "silence",
          "some of its own triggers cannot be judged",
          "triggers came after their time was decided");

  private final Set<String> facts = new TreeSet<>();

  private DeclaredNames() {}

  /** The installation's jars must be on the class path. */
  static Set<String> of(Installation ticks) throws Exception {
    DeclaredNames names = new DeclaredNames();
    names.addCommand("command ticks", new CommandLine(Ticks.class));
    names.addSettings("connector", new TicksSourceConnector().config());
    names.addSettings("converter", new TicksAvroConverter().config());
    names.addUnlistedSettings();
    names.addTopics();
    for (Path jar : ticks.jars()) {
      names.addKeepAllReasons(jar);
    }
    return names.facts;
  }

  private void addCommand(String command, CommandLine line) {
    facts.add(command);
    for (OptionSpec option : line.getCommandSpec().options()) {
      for (String flag : option.names()) {
        addArgument(command, flag, option);
      }
    }
    for (PositionalParamSpec parameter : line.getCommandSpec().positionalParameters()) {
      addArgument(command, "argument " + (parameter.index().min() + 1), parameter);
    }
    line.getSubcommands().forEach((name, sub) -> addCommand(command + " " + name, sub));
  }

  private void addArgument(String command, String name, ArgSpec argument) {
    String subject = command + " " + name;
    if (argument.isOption() && argument.arity().min() == 0) {
      facts.add(subject + " stands alone");
    }
    if (argument.arity().max() > 0) {
      facts.add(subject + " takes a value");
    }
    if (argument.isMultiValue()) {
      facts.add(subject + " takes several");
    }
    if (argument.completionCandidates() != null) {
      argument.completionCandidates().forEach(value -> facts.add(subject + " takes " + value));
    }
    if (argument.required() && argument.group() == null) {
      facts.add(command + " requires " + name);
    }
  }

  private void addSettings(String owner, ConfigDef definition) {
    facts.add(owner);
    for (ConfigDef.ConfigKey key : definition.configKeys().values()) {
      facts.add(owner + " setting " + key.name + " has type " + key.type);
      if (!key.hasDefault()) {
        facts.add(owner + " requires " + key.name);
      }
    }
  }

  /** A setting that no public {@link ConfigDef} lists shows itself by refusing a bad value. */
  private void addUnlistedSettings() {
    for (String key : List.of("ticks.metrics.bind", "ticks.metrics.port")) {
      try (TicksMetricsExtension extension = new TicksMetricsExtension()) {
        extension.configure(Map.of(key, List.of()));
        extension.register(null);
      } catch (ConfigException e) {
        addIfRefused("worker", key, e);
      }
    }
    String key = "schema.registry.client";
    try {
      TicksSerde.of(Trigger.class, Map.of("schema.registry.url", "http://127.0.0.1:1", key, "?"))
          .close();
    } catch (ConfigException e) {
      addIfRefused("client", key, e);
    }
  }

  private void addIfRefused(String owner, String key, ConfigException refusal) {
    if (refusal.getMessage().contains(key)) {
      facts.add(owner + " setting " + key);
    }
  }

  private void addTopics() throws ReflectiveOperationException {
    Topics topics = new Topics(Topics.DEFAULT_PREFIX);
    for (Method method : Topics.class.getMethods()) {
      if (method.getReturnType() == String.class
          && method.getParameterCount() == 0
          && method.invoke(topics) instanceof String name
          && name.startsWith(Topics.DEFAULT_PREFIX + ".")) {
        facts.add("topic " + name + " is Topics." + method.getName());
      }
    }
  }

  /** Finds the reasons that are whole string constants of some class. */
  private void addKeepAllReasons(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(".class")) {
          String bytes =
              new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.ISO_8859_1);
          // In a class file, a string is the tag 1, two bytes of length, and its characters.
          KEEP_ALL_REASONS.stream()
              .filter(reason -> bytes.contains("\1\0" + (char) reason.length() + reason))
              .forEach(reason -> facts.add("keep-all reason '" + reason + "'"));
        }
      }
    }
  }
}
