package io.ticks.cli.internal.config;

import io.ticks.cli.internal.option.PropertiesFile;
import io.ticks.errors.InputException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** A site file's lines, each of which names an option: {@code [COMMAND.]NAME=VALUE}. */
final class SiteFile {
  private static final Set<String> NO_SETTINGS = Set.of("config", "help", "version");

  private final Path file;
  private final Map<String, List<String>> values = new HashMap<>();

  /** Reads it, and refuses a line that no command would use. */
  SiteFile(Path file, CommandSpec root) {
    this.file = file;
    Map<String, OptionSpec> known = new HashMap<>();
    collect(root, known);
    for (Map.Entry<String, String> line : PropertiesFile.entries(file)) {
      String key = line.getKey().toLowerCase(Locale.ROOT).replace('_', '-').replaceFirst("^--", "");
      OptionSpec option = known.get(key);
      if (option == null) {
        throw new InputException(
            "%s: '%s' is no option of %s; write NAME=VALUE or COMMAND.NAME=VALUE, with a name from 'ticks COMMAND --help'."
                .formatted(
                    file, line.getKey(), key.contains(".") ? "that command" : "any command"));
      }
      List<String> earlier = values.computeIfAbsent(key, unused -> new ArrayList<>());
      earlier.add(line.getValue().replaceFirst("^([\"'])([^\"']*)\\1$", "$2"));
    }
  }

  private static void collect(CommandSpec command, Map<String, OptionSpec> known) {
    for (OptionSpec option : command.options()) {
      keys(option).forEach(key -> known.put(key, option));
    }
    command.subcommands().values().forEach(child -> collect(child.getCommandSpec(), known));
  }

  /** The keys that can set an option, those that name most of its command first. */
  private static List<String> keys(OptionSpec option) {
    List<String> keys = new ArrayList<>();
    for (CommandSpec command = option.command(); command != null; command = command.parent()) {
      String prefix = (command.qualifiedName(".") + ".").replaceFirst("^[^.]*\\.", "");
      for (String name : option.names()) {
        if (name.startsWith("--") && !NO_SETTINGS.contains(name.substring(2))) {
          keys.add(prefix + name.substring(2));
        }
      }
    }
    return keys;
  }

  Path path() {
    return file;
  }

  /** What the file gives an option, as the command line would spell it. */
  List<String> values(OptionSpec option) {
    for (String key : keys(option)) {
      List<String> found = values.get(key);
      // The demo's made-up triggers must not land among a site's real ones.
      if (found != null && !(key.equals("data-dir") && option.command().name().equals("demo"))) {
        if (found.size() > 1 && !option.isMultiValue()) {
          throw refusal(option, key, "is set twice; remove one of the lines");
        }
        return found.stream()
            .map(value -> spelled(option, key, value))
            .filter(v -> !v.isEmpty())
            .toList();
      }
    }
    return List.of();
  }

  private String spelled(OptionSpec option, String key, String value) {
    if (option.typeInfo().isBoolean()) {
      return switch (value.toLowerCase(Locale.ROOT)) {
        case "", "true", "yes", "on", "1" -> "true";
        case "false", "no", "off", "0" -> "";
        default -> throw refusal(option, key, "is '" + value + "'; give true or false");
      };
    }
    if (option.auxiliaryTypes()[0] == Path.class && !value.isEmpty()) {
      try {
        return file.resolveSibling(value).toString();
      } catch (InvalidPathException e) {
        throw refusal(option, key, "is no path: " + e.getReason());
      }
    }
    return option.splitRegex().isEmpty() ? value : value.replaceAll("\\s*,\\s*", ",");
  }

  private ParameterException refusal(OptionSpec option, String key, String problem) {
    return new ParameterException(
        option.command().commandLine(), file + ": '" + key + "' " + problem);
  }
}
