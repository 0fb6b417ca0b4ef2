package io.ticks.cli.internal.config;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Gives picocli a site file's values, for the options that the command line leaves open. */
public final class SiteDefaults implements IDefaultValueProvider {
  private final SiteFile file;
  private final List<String> args;
  private final Set<String> used = new TreeSet<>();

  private SiteDefaults(SiteFile file, List<String> args) {
    this.file = file;
    this.args = args;
  }

  /**
   * Installs the file that {@code --config} names, or else the environment. It is read before the
   * other arguments, since picocli asks for some defaults while it parses them.
   */
  public static Optional<SiteDefaults> install(
      CommandLine commandLine, List<String> args, @Nullable String fromEnvironment) {
    String name = fromEnvironment;
    for (int i = 0; i < args.size(); i++) {
      if (args.get(i).startsWith("--config=")) {
        name = args.get(i).substring("--config=".length());
      } else if (args.get(i).equals("--config") && i + 1 < args.size()) {
        name = args.get(i + 1);
      }
    }
    if (name == null || name.isEmpty() || args.contains("--help") || args.contains("-h")) {
      return Optional.empty();
    }
    SiteDefaults defaults =
        new SiteDefaults(new SiteFile(Path.of(name), commandLine.getCommandSpec()), args);
    commandLine.setDefaultValueProvider(defaults).setExecutionStrategy(defaults::execute);
    return Optional.of(defaults);
  }

  @Override
  public @Nullable String defaultValue(ArgSpec argument) {
    List<String> values = argument instanceof OptionSpec option ? values(option) : List.of();
    if (values.isEmpty()) {
      return null;
    }
    return argument.splitRegex().isEmpty() ? values.get(0) : String.join(",", values);
  }

  private List<String> values(OptionSpec option) {
    // Picocli would turn a flag that is given into the opposite of its default.
    if (List.of(option.names()).stream().anyMatch(this::isGiven) || givesWay(option)) {
      return List.of();
    }
    List<String> values = file.values(ofAction(option));
    if (!values.isEmpty()) {
      used.add(option.longestName());
    }
    return values;
  }

  /** Picocli asks for {@code board}'s options in that command's name, whatever the action. */
  private OptionSpec ofAction(OptionSpec option) {
    return args.stream()
        .map(arg -> option.command().subcommands().get(arg))
        .filter(Objects::nonNull)
        .map(action -> action.getCommandSpec().findOption(option.longestName()))
        .filter(copy -> copy != null && copy.inherited())
        .findFirst()
        .orElse(option);
  }

  /** A default that would only contradict the command line, or be refused as useless, is none. */
  private boolean givesWay(OptionSpec option) {
    return switch (option.longestName()) {
      case "--pointing" -> isGiven("--track");
      case "--track" -> isGiven("--pointing");
      case "--site" -> !has(option, "--track");
      case "--positions" -> !has(option, "--array");
      case "--array", "--only" ->
          (option.inherited() ? option.root() : option)
              .command().positionalParameters().stream()
                  .anyMatch(one -> one.paramLabel().equals("ADDRESS") && one.getValue() != null);
      default -> false;
    };
  }

  private boolean has(OptionSpec beside, String name) {
    OptionSpec option = beside.command().findOption(name);
    return option == null || isGiven(name) || !values(option).isEmpty();
  }

  private boolean isGiven(String name) {
    return args.stream().anyMatch(arg -> arg.equals(name) || arg.startsWith(name + "="));
  }

  /** A default is one value, so options such as {@code --set} get their other lines here. */
  private int execute(ParseResult parsed) {
    for (CommandLine command : parsed.asCommandLineList()) {
      for (OptionSpec option : command.getCommandSpec().options()) {
        if (option.isMultiValue() && option.splitRegex().isEmpty() && values(option).size() > 1) {
          option.setValue(option.typeInfo().isMap() ? pairs(command, option) : values(option));
        }
      }
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private Map<String, String> pairs(CommandLine command, OptionSpec option) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String line : values(option)) {
      String[] parts = line.split("=", 2);
      if (parts.length < 2) {
        throw new CommandLine.ParameterException(
            command, option.longestName() + " takes KEY=VALUE, not '" + line + "'");
      }
      pairs.put(parts[0], parts[1]);
    }
    return pairs;
  }

  /** For a user whose input was refused, and who may not have typed it. */
  public Optional<String> reminder() {
    return used.isEmpty()
        ? Optional.empty()
        : Optional.of(file.path() + " gave " + String.join(", ", used) + ".");
  }
}
