package io.ticks.cli.internal.cluster;

import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.option.PolicyOptions;
import io.ticks.cli.internal.option.RuleOptions;
import io.ticks.client.Cluster;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.errors.InputException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the command line tells the coincidence app. */
public final class AppOptions {
  private static final int MAX_PARTITIONS = 1000;

  @Mixin private FormOptions form;
  @Mixin private CompressOption compress;
  @Mixin private RuleOptions rule;
  @Mixin private PolicyOptions policy;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "The partitions of each topic that has to be created. Default: 3.")
  private int partitions = 3;

  @Option(
      names = "--slice-partitions",
      paramLabel = "N",
      description = "How many threads share the search. Default: 1.")
  private int slicePartitions = 1;

  public Rule rule(TelescopeArray array) {
    return policy.check(rule.rule(array));
  }

  public CompressOption compress() {
    return compress;
  }

  public Policy policy() {
    return policy.policy();
  }

  public boolean triggerTypes() {
    return policy.triggerTypes();
  }

  /** The app's settings. A {@code state.dir} among the cluster's properties wins. */
  public AppSettings settings(TelescopeArray array, Cluster cluster, Path stateDirectory) {
    requireInRange("--partitions", partitions);
    requireInRange("--slice-partitions", slicePartitions);
    Map<String, String> properties = new HashMap<>(cluster.properties());
    properties.putIfAbsent("state.dir", stateDirectory.toString());
    compress.producerSettings("producer.").forEach(properties::putIfAbsent);
    return new AppSettings(
        array,
        rule(array),
        policy(),
        cluster.topics(),
        form.form(),
        partitions,
        slicePartitions,
        properties);
  }

  private static void requireInRange(String flag, int count) {
    if (count < 1 || count > MAX_PARTITIONS) {
      throw new InputException(flag + " is " + count + "; give 1 to " + MAX_PARTITIONS + ".");
    }
  }
}
