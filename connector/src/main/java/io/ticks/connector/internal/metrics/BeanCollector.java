package io.ticks.connector.internal.metrics;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.prometheus.metrics.model.snapshots.UnknownSnapshot;
import io.prometheus.metrics.model.snapshots.UnknownSnapshot.UnknownDataPointSnapshot;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.management.Attribute;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/**
 * Reads the beans of the domain {@code io.ticks}. The attribute {@code TriggerRateHz} of {@code
 * type=board,telescope=3} becomes {@code ticks_board_trigger_rate_hz{telescope="3"}}. JMX does not
 * tell counters from gauges, so the metrics are untyped.
 */
final class BeanCollector implements MultiCollector {
  private final MBeanServer beans;
  private final ObjectName ours;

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
    Map<String, UnknownSnapshot.Builder> metrics = new TreeMap<>();
    for (ObjectName bean : beans.queryNames(ours, null)) {
      Labels labels = labels(bean);
      for (Attribute attribute : attributes(bean)) {
        Object value = attribute.getValue() instanceof Boolean flag ? flag ? 1 : 0 : attribute.getValue();
        if (value instanceof Number number) {
          String name = snakeCase("ticks_" + bean.getKeyProperty("type") + "_" + attribute.getName());
          metrics.computeIfAbsent(name, key -> UnknownSnapshot.builder().name(key))
              .dataPoint(UnknownDataPointSnapshot.builder().labels(labels).value(number.doubleValue()).build());
        }
      }
    }
    MetricSnapshots.Builder snapshots = MetricSnapshots.builder();
    metrics.values().forEach(metric -> snapshots.metricSnapshot(metric.build()));
    return snapshots.build();
  }

  private List<Attribute> attributes(ObjectName bean) {
    try {
      String[] names = Stream.of(beans.getMBeanInfo(bean).getAttributes()).map(MBeanAttributeInfo::getName).toArray(String[]::new);
      return beans.getAttributes(bean, names).asList();
    } catch (JMException e) {
      // Its task has stopped since the beans were listed.
      return List.of();
    }
  }

  private static Labels labels(ObjectName bean) {
    Labels.Builder labels = Labels.builder();
    bean.getKeyPropertyList().forEach((key, value) -> {
      if (!key.equals("type")) {
        labels.label(snakeCase(key), value.startsWith("\"") ? ObjectName.unquote(value) : value);
      }
    });
    return labels.build();
  }

  private static String snakeCase(String name) {
    return name.replaceAll("(?<=[a-z0-9])(?=[A-Z])|[^A-Za-z0-9]+", "_").toLowerCase(Locale.ROOT);
  }
}
