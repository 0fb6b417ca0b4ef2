package io.ticks.release;

import static io.ticks.release.StoredNight.SERVED;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;

/** The names that only a running stack shows: metrics, routes, columns and kinds of incident. */
final class LiveNames {
  private static final Pattern TYPE = Pattern.compile("# TYPE (ticks_\\w+) (\\w+)");
  private static final Pattern SAMPLE = Pattern.compile("(ticks_\\w+)\\{(.*)} .*");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"");

  private final StoredNight night;
  private final long sinceMillis = System.currentTimeMillis();
  private final long sinceTaiSeconds = ShowerSource.nowNanos() / BunchSender.NANOS_PER_SECOND;
  private final Set<String> facts = new TreeSet<>();

  /** Of the records in topics, only those count that are written from now on. */
  LiveNames(StoredNight night) throws IOException {
    this.night = night;
    night.observe(SERVED, "--obs-id 19");
    StoredNight.FEEDS.parallelStream().map(this::columns).toList().forEach(facts::addAll);
  }

  /** Looks again, and gives all that it has seen so far. */
  Set<String> look() throws Exception {
    addPrometheus();
    addBeans();
    addRoutes();
    for (JsonNode incident : night.tail(SERVED, "incidents")) {
      if (incident.get("host_time_ms").asLong() >= sinceMillis) {
        facts.add("incident " + incident.get("kind").asText());
      }
    }
    for (JsonNode trigger : night.tail(SERVED, "triggers")) {
      if (trigger.get("tai_seconds").asLong() >= sinceTaiSeconds) {
        facts.add("trigger class " + trigger.get("trigger_class").asText());
      }
    }
    return facts;
  }

  /** A script may cut a column by its number, so new ones belong at the end. */
  private Set<String> columns(String feed) {
    String[] header = night.tail("unused", feed, "csv").strip().split(",");
    Set<String> columns = new TreeSet<>();
    for (int i = 0; i < header.length; i++) {
      columns.add("tail %s column %02d is %s".formatted(feed, i + 1, header[i]));
    }
    return columns;
  }

  private void addPrometheus() throws Exception {
    for (String line : night.get("metrics", "/metrics").body().lines().toList()) {
      Matcher type = TYPE.matcher(line);
      Matcher sample = SAMPLE.matcher(line);
      if (type.matches()) {
        facts.add("metric " + type.group(1) + " is a " + type.group(2));
      } else if (sample.matches()) {
        LABEL
            .matcher(sample.group(2))
            .results()
            .forEach(label -> facts.add("metric " + sample.group(1) + " has " + label.group(1)));
      }
    }
  }

  private void addBeans() throws Exception {
    String url = "service:jmx:rmi:///jndi/rmi://127.0.0.1:" + night.port("jmx") + "/jmxrmi";
    try (JMXConnector connector = JMXConnectorFactory.connect(new JMXServiceURL(url))) {
      MBeanServerConnection server = connector.getMBeanServerConnection();
      for (ObjectName bean : server.queryNames(new ObjectName("io.ticks:*"), null)) {
        // A program finds a bean by all of its keys, so one more is another name.
        String name =
            "bean "
                + bean.getKeyProperty("type")
                + new TreeSet<>(bean.getKeyPropertyList().keySet());
        for (MBeanAttributeInfo attribute : server.getMBeanInfo(bean).getAttributes()) {
          facts.add(name + " has " + attribute.getName() + ": " + attribute.getType());
        }
      }
    }
  }

  private void addRoutes() throws Exception {
    addRoute("/");
    addRoute("/api/state");
    for (var part : json(night.get("dashboard", "/api/state")).properties()) {
      addRoute("/api/" + part.getKey());
    }
  }

  private void addRoute(String path) throws Exception {
    HttpResponse<String> answer = night.get("dashboard", path);
    if (answer.statusCode() == 200) {
      String type = answer.headers().firstValue("Content-Type").orElse("").split(";")[0];
      facts.add("route " + path + " gives " + type);
      if (type.endsWith("json")) {
        addFields("route " + path + " has ", json(answer));
      }
    }
  }

  private void addFields(String path, JsonNode node) {
    if (node.isArray()) {
      facts.add(path + "[]");
      node.forEach(element -> addFields(path + "[]", element));
    }
    for (var field : node.properties()) {
      facts.add(path + "." + field.getKey());
      addFields(path + "." + field.getKey(), field.getValue());
    }
  }

  private static JsonNode json(HttpResponse<String> answer) throws IOException {
    return StoredNight.JSON.readTree(answer.statusCode() == 200 ? answer.body() : "{}");
  }
}
