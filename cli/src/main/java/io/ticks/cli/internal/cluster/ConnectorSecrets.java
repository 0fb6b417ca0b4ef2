package io.ticks.cli.internal.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Keeps secrets out of a connector's configuration, which Connect shows to all who ask. */
final class ConnectorSecrets {
  private static final String FILE = "/etc/ticks/secrets.properties";
  private static final String CONVERTER = "value.converter.";

  private static final Pattern SECRET_KEY =
      Pattern.compile("password|user\\.info|secret|token$|jaas\\.config|request\\.header|\\.key$");
  private static final Pattern URL_WITH_LOGIN = Pattern.compile("://[^,]*@");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{[^}:]+:[^}]+}");

  private ConnectorSecrets() {}

  /** Puts a placeholder in the place of each secret, and says how to fill them if there are any. */
  static Optional<String> hide(Map<String, String> settings) {
    List<String> names = new ArrayList<>();
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      String key = setting.getKey();
      String value = setting.getValue();
      boolean secret = SECRET_KEY.matcher(key).find() || URL_WITH_LOGIN.matcher(value).find();
      if (secret && !value.isEmpty() && !PLACEHOLDER.matcher(value).find()) {
        // These are the keys of a --command-config file, so a copy of that will do.
        String name = key.startsWith(CONVERTER) ? key.substring(CONVERTER.length()) : key;
        names.add(name);
        setting.setValue("${file:" + FILE + ":" + name + "}");
      }
    }
    if (names.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        ("the JSON has a placeholder for each secret. On the worker's host, give %s in %s, and add"
                + " to the worker's settings: config.providers=file and config.providers.file.class="
                + "org.apache.kafka.common.config.provider.FileConfigProvider")
            .formatted(String.join(", ", names), FILE));
  }
}
