package io.ticks.schemas.internal.registry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the settings of Confluent's registry client and converter from Kafka's, and names those
 * that the built-in client does not act on. None is refused: without them it still writes valid
 * records, and a receiver that does not start loses triggers.
 */
public final class ConfluentSettings {
  /** What an HTTP header may hold. */
  static final String HEADER_TEXT = "[ -~]*";

  private static final Set<String> BUILT_IN = RegistryConfig.definition().names();

  private static final Pattern OTHERS =
      Pattern.compile(
          "(schema|schemas|basic\\.auth|bearer\\.auth|proxy|http|request\\.header|retries|rule|latest"
              + "|use\\.latest|use\\.schema|avro|specific\\.avro|(key|value)\\.schema\\.id"
              + "|subject\\.name\\.strategy)\\..+"
              + "|max\\.retries|max\\.schemas\\.per\\.subject|context\\.name\\.strategy"
              + "|id\\.compatibility\\.strict|propagate\\.schema\\.tags"
              + "|enhanced\\.avro\\.schema\\.support"
              + "|allow\\.optional\\.map\\.keys|discard\\.type\\.doc\\.default"
              + "|generalized\\.sum\\.type\\.support|flatten\\.singleton\\.unions");

  /** The settings that are honoured only with some values. */
  private static final Map<String, String> HONOURED_VALUES =
      Map.ofEntries(
          Map.entry(RegistryConfig.NORMALIZE, "(?i)true|false"),
          Map.entry(RegistryConfig.BEARER_SOURCE, "STATIC_TOKEN"),
          Map.entry(RegistryConfig.LOGICAL_CLUSTER, HEADER_TEXT),
          Map.entry(RegistryConfig.IDENTITY_POOL, HEADER_TEXT),
          Map.entry("connect.meta.data", "(?i)false"),
          Map.entry("scrub.invalid.names", "(?i)true"),
          Map.entry("latest.compatibility.strict", "(?i)true"));

  private ConfluentSettings() {}

  /** Whether a key is meant for a registry client or converter, built-in or Confluent's. */
  public static boolean includes(String key) {
    return BUILT_IN.contains(key)
        || HONOURED_VALUES.containsKey(key)
        || (OTHERS.matcher(key).matches() && !key.equals(WireFormats.CLIENT));
  }

  /** A sentence that names what the built-in client will not act on. It quotes no value. */
  public static Optional<String> unsupported(Map<String, ?> settings) {
    List<String> keys =
        settings.keySet().stream()
            .filter(key -> includes(key) && !isHonoured(key, settings.get(key)))
            .sorted()
            .toList();
    return keys.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the built-in registry client does not support what is set in %s, and goes on without it; remove that, or use Confluent's client (%s=confluent)"
                .formatted(String.join(", ", keys), WireFormats.CLIENT));
  }

  private static boolean isHonoured(String key, @Nullable Object value) {
    String text = value == null ? "" : value.toString().strip();
    String honoured = HONOURED_VALUES.get(key);
    return text.isEmpty() || (honoured == null ? BUILT_IN.contains(key) : text.matches(honoured));
  }
}
