package io.ticks.schemas.internal.registry;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * One of the registry's URLs, asked once per call.
 *
 * <p>It uses {@link HttpURLConnection} because Java 17's HttpClient keeps threads that cannot be
 * stopped, and Connect makes a new converter for every task restart.
 */
final class RegistryEndpoint {
  private static final int MAX_ANSWER_BYTES = 8 << 20;
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String base;
  private final RegistryConfig config;
  private final @Nullable String authorization;
  private final @Nullable SSLSocketFactory tls;

  /** An HTTP status, and the body if it is JSON. */
  record Answer(int status, JsonNode body) {
    /** The registry's own code, or 0 if something else answered. */
    int errorCode() {
      return body.path("error_code").asInt();
    }

    String reason() {
      return body.path("message").asText("no reason given") + " (HTTP " + status + ")";
    }
  }

  RegistryEndpoint(URI url, RegistryConfig config) {
    String scheme = url.getScheme().toLowerCase(Locale.ROOT);
    String port = url.getPort() < 0 ? "" : ":" + url.getPort();
    this.base = scheme + "://" + url.getHost() + port + url.getRawPath().replaceAll("/+$", "");
    this.config = config;
    this.authorization = config.authorization(url);
    this.tls = scheme.equals("https") ? socketFactory(config) : null;
  }

  /** A POST of {@code body}, or a GET if there is none. */
  Answer ask(String path, @Nullable JsonNode body) throws IOException {
    HttpURLConnection connection = open(path);
    try {
      if (body != null) {
        connection.setDoOutput(true);
        connection.setRequestProperty("Content-Type", MEDIA_TYPE);
        try (OutputStream out = connection.getOutputStream()) {
          out.write(JSON.writeValueAsBytes(body));
        }
      }
      int status = connection.getResponseCode();
      try (InputStream in =
          status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
        byte[] answer = in == null ? new byte[0] : in.readNBytes(MAX_ANSWER_BYTES);
        if (answer.length < Math.min(connection.getContentLengthLong(), MAX_ANSWER_BYTES)) {
          throw new IOException("the answer was cut off");
        }
        return new Answer(status, parse(answer));
      }
    } finally {
      connection.disconnect();
    }
  }

  private HttpURLConnection open(String path) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(base + path).toURL().openConnection();
    connection.setConnectTimeout(config.getInt(RegistryConfig.CONNECT_TIMEOUT));
    connection.setReadTimeout(config.getInt(RegistryConfig.READ_TIMEOUT));
    // A redirect could take the credentials elsewhere.
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
    connection.setRequestProperty("Connection", "close");
    if (authorization != null) {
      connection.setRequestProperty("Authorization", authorization);
    }
    config.bearerHeaders().forEach(connection::setRequestProperty);
    if (tls != null && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(tls);
      String check =
          config.getString(
              RegistryConfig.PREFIX + SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG);
      if ("".equals(check)) {
        secure.setHostnameVerifier((host, session) -> true);
      }
    }
    return connection;
  }

  private static JsonNode parse(byte[] answer) throws IOException {
    try {
      return JSON.readTree(answer);
    } catch (JacksonException e) {
      return MissingNode.getInstance();
    }
  }

  // Kafka's own loader, so that JKS, PKCS12 and PEM stores work as they do for the broker.
  private static SSLSocketFactory socketFactory(RegistryConfig config) {
    Map<String, Object> settings = new HashMap<>();
    config
        .values()
        .forEach((key, value) -> settings.put(key.replace(RegistryConfig.PREFIX, ""), value));
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(settings);
      return factory.sslContext().getSocketFactory();
    } catch (KafkaException e) {
      String cause = e.getCause() == null ? "" : ": " + e.getCause();
      throw new ConfigException("check schema.registry.ssl.*: " + e.getMessage() + cause);
    }
  }

  /** The URL without its credentials. */
  @Override
  public String toString() {
    return base;
  }
}
