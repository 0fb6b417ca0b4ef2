package io.ticks.metrics;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A JMX bean of read-only numbers in the domain {@code io.ticks}. */
public final class Gauges implements DynamicMBean, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Gauges.class);

  private record Gauge(String description, LongSupplier value) {}

  private final Map<String, Gauge> gauges = new LinkedHashMap<>();
  private @Nullable ObjectName registered;

  /** A user's text as the value of a key in a bean's name. */
  public static String quoted(String text) {
    return text.matches("[\\w.-]+") ? text : ObjectName.quote(text);
  }

  /** Adds an attribute. Its value is read on any thread. */
  public Gauges add(String name, String description, LongSupplier value) {
    gauges.put(name, new Gauge(description, value));
    return this;
  }

  /** Shows the bean under these keys. Missing metrics are no reason to stop, so it only warns. */
  public Gauges register(String keys) {
    try {
      ObjectName name = new ObjectName("io.ticks:" + keys);
      ManagementFactory.getPlatformMBeanServer().registerMBean(this, name);
      registered = name;
    } catch (JMException e) {
      LOG.warn("The metrics {} are not published: {}", keys, e.toString());
    }
    return this;
  }

  @Override
  public void close() {
    try {
      if (registered != null) {
        ManagementFactory.getPlatformMBeanServer().unregisterMBean(registered);
        registered = null;
      }
    } catch (JMException e) {
      LOG.warn("The metrics {} were not removed: {}", registered, e.toString());
    }
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    Gauge gauge = gauges.get(name);
    if (gauge == null) {
      throw new AttributeNotFoundException(name);
    }
    return gauge.value().getAsLong();
  }

  @Override
  public AttributeList getAttributes(String[] names) {
    AttributeList list = new AttributeList();
    gauges.forEach(
        (name, gauge) -> {
          if (Arrays.asList(names).contains(name)) {
            list.add(new Attribute(name, gauge.value().getAsLong()));
          }
        });
    return list;
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    MBeanAttributeInfo[] attributes =
        gauges.entrySet().stream()
            .map(
                e ->
                    new MBeanAttributeInfo(
                        e.getKey(), "long", e.getValue().description(), true, false, false))
            .toArray(MBeanAttributeInfo[]::new);
    return new MBeanInfo(
        Gauges.class.getName(), "ticks-kafka metrics", attributes, null, null, null);
  }

  @Override
  public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
    throw new AttributeNotFoundException(attribute.getName() + " is read-only");
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    return new AttributeList();
  }

  @Override
  public Object invoke(String operation, Object[] arguments, String[] signature) {
    throw new UnsupportedOperationException(operation);
  }
}
