package io.ticks.cli.internal.cluster;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.TriggerTypesOption;
import io.ticks.client.Cluster;
import io.ticks.client.ConnectorSettings;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks connector-config}. */
@Command(
    name = "connector-config",
    description = {
      "Print the JSON to POST to Connect's /connectors.",
      "It names no file, and --registry-url is the registry as the worker sees it."
    },
    footer = {
      "%nExample: ticks connector-config --array array.csv |",
      "           curl -H 'Content-Type: application/json' -d @- http://localhost:8083/connectors"
    })
public final class ConnectorConfigCommand implements Callable<Integer> {
  @Mixin private ArrayOption array;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description =
          "The connector's name. Default: the topic prefix, and the receiver's name if it has one.")
  private @Nullable String name;

  @Option(
      names = "--receiver",
      paramLabel = "NAME",
      description = "Name this connector as one of several that hear the same boards.")
  private @Nullable String receiver;

  @Mixin private FormOptions form;
  @Mixin private CompressOption compress;
  @Mixin private TriggerTypesOption types;
  @Mixin private ConnectorOptions connector;
  @Mixin private ClusterOptions clusterOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws JsonProcessingException {
    Cluster cluster = clusterOptions.cluster();
    String usualName = cluster.topics().prefix();
    if (receiver != null) {
      connector.receiver(receiver);
      usualName += "-" + receiver;
    }
    Map<String, String> settings =
        connector.settings(
            array.required(),
            cluster,
            form.form(),
            compress,
            types.triggerTypes(),
            ConnectorConfigCommand::onAnyWorker);
    ConnectorSecrets.hide(settings)
        .ifPresent(text -> spec.commandLine().getErr().println("ticks: " + text));
    Map<String, Object> request = new LinkedHashMap<>();
    request.put("name", name == null ? usualName : name);
    request.put("config", settings);
    ConnectorSettings.unsupported(cluster)
        .ifPresent(text -> spec.commandLine().getErr().println("ticks: " + text + "."));
    Separators usual =
        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
    spec.commandLine()
        .getOut()
        .println(
            new ObjectMapper().writer(new DefaultPrettyPrinter(usual)).writeValueAsString(request));
    return 0;
  }

  /** The worker may be on another host, whose interfaces are not known here. */
  private static String onAnyWorker(TelescopeArray array) {
    boolean local = array.telescopes().stream().allMatch(t -> t.address().isLoopbackAddress());
    return local ? "127.0.0.1" : "0.0.0.0";
  }
}
