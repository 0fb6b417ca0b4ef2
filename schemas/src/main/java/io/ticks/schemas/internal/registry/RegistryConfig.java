package io.ticks.schemas.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Range;
import org.apache.kafka.common.config.ConfigDef.ValidString;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** How to reach the registry, under the keys that Confluent's clients use. */
public final class RegistryConfig extends AbstractConfig {
  public static final String URL = "schema.registry.url";

  static final String AUTO_REGISTER = "auto.register.schemas";
  static final String USE_LATEST = "use.latest.version";
  static final String CREDENTIALS_SOURCE = "basic.auth.credentials.source";
  static final String USER_INFO = "basic.auth.user.info";
  static final String BEARER_TOKEN = "bearer.auth.token";
  static final String BEARER_SOURCE = "bearer.auth.credentials.source";
  static final String LOGICAL_CLUSTER = "bearer.auth.logical.cluster";
  static final String IDENTITY_POOL = "bearer.auth.identity.pool.id";
  static final String NORMALIZE = "normalize.schemas";
  static final String CONNECT_TIMEOUT = "http.connect.timeout.ms";
  static final String READ_TIMEOUT = "http.read.timeout.ms";
  static final String PREFIX = "schema.registry.";

  private static final String KEY_STRATEGY = "key.subject.name.strategy";
  private static final String VALUE_STRATEGY = "value.subject.name.strategy";
  private static final String BY_TOPIC = "io.confluent.kafka.serializers.subject.TopicNameStrategy";
  private static final String BY_RECORD =
      "io.confluent.kafka.serializers.subject.RecordNameStrategy";
  private static final String BY_BOTH =
      "io.confluent.kafka.serializers.subject.TopicRecordNameStrategy";

  private final boolean forKeys;

  /** With {@code forKeys}, subjects are those of record keys. */
  public RegistryConfig(Map<String, ?> settings, boolean forKeys) {
    // Not logged, because a URL may hold a password.
    super(definition(), settings, false);
    this.forKeys = forKeys;
  }

  /** Every setting, with its type and help. */
  public static ConfigDef definition() {
    ValidString strategies = ValidString.in(BY_TOPIC, BY_RECORD, BY_BOTH);
    ConfigDef definition =
        new ConfigDef()
            .define(
                URL,
                ConfigDef.Type.LIST,
                ConfigDef.NO_DEFAULT_VALUE,
                (name, value) -> parseUrls(value),
                Importance.HIGH,
                "The registry's URLs, tried in turn.")
            .define(
                AUTO_REGISTER,
                ConfigDef.Type.BOOLEAN,
                true,
                Importance.MEDIUM,
                "Register a schema on first use. If false, it must be registered already.")
            .define(
                USE_LATEST,
                ConfigDef.Type.BOOLEAN,
                false,
                Importance.LOW,
                "With auto.register.schemas=false, write the subject's latest version.")
            .define(
                CREDENTIALS_SOURCE,
                ConfigDef.Type.STRING,
                "URL",
                ValidString.in("URL", "USER_INFO"),
                Importance.MEDIUM,
                "Where basic auth's user and password are: in the URL, or in " + USER_INFO + ".")
            .define(
                USER_INFO,
                ConfigDef.Type.PASSWORD,
                null,
                Importance.MEDIUM,
                "USER:PASSWORD for basic auth.")
            .define(
                CONNECT_TIMEOUT,
                ConfigDef.Type.INT,
                5_000,
                Range.atLeast(1),
                Importance.LOW,
                "How long one attempt waits for a connection.")
            .define(
                READ_TIMEOUT,
                ConfigDef.Type.INT,
                15_000,
                Range.atLeast(1),
                Importance.LOW,
                "How long one attempt waits for an answer.")
            .define(
                KEY_STRATEGY,
                ConfigDef.Type.STRING,
                BY_TOPIC,
                strategies,
                Importance.LOW,
                "How a key's subject is named.")
            .define(
                VALUE_STRATEGY,
                ConfigDef.Type.STRING,
                BY_TOPIC,
                strategies,
                Importance.LOW,
                "How a value's subject is named.");
    defineBearerAuth(definition);
    for (ConfigDef.ConfigKey key : new ConfigDef().withClientSslSupport().configKeys().values()) {
      definition.define(
          PREFIX + key.name, key.type, key.defaultValue, Importance.LOW, key.documentation);
    }
    return definition;
  }

  private static void defineBearerAuth(ConfigDef definition) {
    definition
        .define(
            BEARER_TOKEN,
            ConfigDef.Type.PASSWORD,
            null,
            Importance.LOW,
            "A fixed token, sent in place of basic auth.")
        .define(
            BEARER_SOURCE,
            ConfigDef.Type.STRING,
            "STATIC_TOKEN",
            Importance.LOW,
            "Only STATIC_TOKEN is supported.")
        .define(
            LOGICAL_CLUSTER,
            ConfigDef.Type.STRING,
            null,
            Importance.LOW,
            "The registry's cluster id, sent with the token.")
        .define(
            IDENTITY_POOL,
            ConfigDef.Type.STRING,
            null,
            Importance.LOW,
            "The identity pool's id, sent with the token.");
  }

  List<URI> urls() {
    return parseUrls(getList(URL));
  }

  String subject(String topic, Schema schema) {
    return switch (getString(forKeys ? KEY_STRATEGY : VALUE_STRATEGY)) {
      case BY_RECORD -> schema.getFullName();
      case BY_BOTH -> topic + "-" + schema.getFullName();
      default -> topic + (forKeys ? "-key" : "-value");
    };
  }

  /** The subject of a topic's records, if it can be told without their schema. */
  @Nullable String subject(String topic) {
    boolean byTopic = getString(forKeys ? KEY_STRATEGY : VALUE_STRATEGY).equals(BY_TOPIC);
    return byTopic ? topic + (forKeys ? "-key" : "-value") : null;
  }

  /** Not in the definition, which would refuse a value that is no boolean. */
  boolean normalizes() {
    return Boolean.parseBoolean(String.valueOf(originals().get(NORMALIZE)).strip());
  }

  /** The headers that go with a bearer token. */
  Map<String, String> bearerHeaders() {
    Map<String, String> headers = new HashMap<>();
    Map.of("target-sr-cluster", LOGICAL_CLUSTER, "Confluent-Identity-Pool-Id", IDENTITY_POOL)
        .forEach(
            (header, key) -> {
              String value = Objects.requireNonNullElse(getString(key), "");
              if (hasToken() && !value.isEmpty() && value.matches(ConfluentSettings.HEADER_TEXT)) {
                headers.put(header, value);
              }
            });
    return headers;
  }

  /** What to do when the registry refuses access. */
  String loginRemedy() {
    boolean bearer =
        hasToken()
            || Stream.of(BEARER_SOURCE, LOGICAL_CLUSTER, IDENTITY_POOL)
                .anyMatch(originals()::containsKey);
    return "check "
        + (bearer ? BEARER_TOKEN + ", " + LOGICAL_CLUSTER + " and " + IDENTITY_POOL : USER_INFO)
        + ConfluentSettings.unsupported(originals()).map(text -> "; " + text).orElse("");
  }

  private boolean hasToken() {
    Password token = getPassword(BEARER_TOKEN);
    return token != null && !token.value().isEmpty();
  }

  /** The Authorization header for one of the URLs, if there is to be one. */
  @Nullable String authorization(URI url) {
    Password token = getPassword(BEARER_TOKEN);
    if (token != null && !token.value().isEmpty()) {
      if (!token.value().matches("[!-~]+")) {
        throw new ConfigException(BEARER_TOKEN + " must be printable ASCII with no spaces");
      }
      return "Bearer " + token.value();
    }
    Password configured = getPassword(USER_INFO);
    boolean fromUrl = getString(CREDENTIALS_SOURCE).equals("URL") && url.getUserInfo() != null;
    String userInfo = fromUrl ? url.getUserInfo() : configured == null ? "" : configured.value();
    return userInfo.isEmpty()
        ? null
        : "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }

  private static List<URI> parseUrls(@Nullable Object value) {
    if (!(value instanceof List<?> urls) || urls.isEmpty()) {
      throw new ConfigException(URL + " is empty; give a URL such as http://localhost:8081");
    }
    return urls.stream().map(url -> parseUrl(url.toString())).toList();
  }

  // Neither the text nor the parser's message is quoted, because a URL may hold a password.
  private static URI parseUrl(String text) {
    String remedy = URL + " must hold URLs such as http://localhost:8081";
    try {
      URI url = new URI(text).parseServerAuthority();
      boolean web =
          "http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme());
      if (!web || url.getHost() == null || url.getPort() > 0xFFFF) {
        throw new ConfigException(remedy);
      }
      return url;
    } catch (URISyntaxException e) {
      throw new ConfigException(remedy + " (" + e.getReason() + ")");
    }
  }
}
