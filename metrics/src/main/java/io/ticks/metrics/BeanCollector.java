package io.ticks.metrics;

import static java.util.stream.Collectors.groupingBy;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/**
 * Reads the beans of the domain {@code io.ticks}. The attribute {@code TriggerRateHz} of {@code
 * type=board,telescope=3} becomes {@code ticks_board_trigger_rate_hz{telescope="3"}}. One whose
 * name ends in {@code Total} is a counter, and any other a gauge.
 */
final class BeanCollector implements MultiCollector {
  private static final String COUNTER_SUFFIX = "_total";

  private final MBeanServer beans;
  private final ObjectName ours;

  private record Sample(String name, String help, Labels labels, double value) {}

  BeanCollector(MBeanServer beans) {
    this.beans = beans;
    try {
      this.ours = new ObjectName("io.ticks:type=*,*");
    } catch (MalformedObjectNameException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public MetricSnapshots collect() {
    Map<String, List<Sample>> metrics =
        beans.queryNames(ours, null).stream()
            .flatMap(bean -> samples(bean).stream())
            .collect(groupingBy(Sample::name));
    return new MetricSnapshots(metrics.values().stream().map(BeanCollector::snapshot).toList());
  }

  private List<Sample> samples(ObjectName bean) {
    List<Sample> samples = new ArrayList<>();
    Labels labels = labels(bean);
    try {
      for (MBeanAttributeInfo attribute : beans.getMBeanInfo(bean).getAttributes()) {
        if (beans.getAttribute(bean, attribute.getName()) instanceof Number value) {
          String name =
              snakeCase("ticks_" + bean.getKeyProperty("type") + "_" + attribute.getName());
          samples.add(new Sample(name, attribute.getDescription(), labels, value.doubleValue()));
        }
      }
      return samples;
    } catch (JMException e) {
      // Its task has stopped since the beans were listed.
      return List.of();
    }
  }

  private static MetricSnapshot snapshot(List<Sample> samples) {
    String name = samples.get(0).name();
    String help = samples.get(0).help();
    if (name.endsWith(COUNTER_SUFFIX)) {
      CounterSnapshot.Builder counter =
          CounterSnapshot.builder()
              .name(name.substring(0, name.length() - COUNTER_SUFFIX.length()))
              .help(help);
      samples.forEach(
          sample ->
              counter.dataPoint(
                  CounterDataPointSnapshot.builder()
                      .labels(sample.labels())
                      .value(sample.value())
                      .build()));
      return counter.build();
    }
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(help);
    samples.forEach(
        sample ->
            gauge.dataPoint(
                GaugeDataPointSnapshot.builder()
                    .labels(sample.labels())
                    .value(sample.value())
                    .build()));
    return gauge.build();
  }

  private static Labels labels(ObjectName bean) {
    Labels.Builder labels = Labels.builder();
    bean.getKeyPropertyList()
        .forEach(
            (key, value) -> {
              if (!key.equals("type")) {
                labels.label(
                    snakeCase(key), value.startsWith("\"") ? ObjectName.unquote(value) : value);
              }
            });
    return labels.build();
  }

  private static String snakeCase(String name) {
    return name.replaceAll("(?<=[a-z0-9])(?=[A-Z])|[^A-Za-z0-9]+", "_").toLowerCase(Locale.ROOT);
  }
}
