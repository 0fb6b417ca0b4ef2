package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Site;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Connect's validate endpoint. */
class ValidationIT {
  @Test
  void theGeneratedConfigurationHasNoError() throws Exception {
    assertThat(errors(Map.of())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "boards | 1@127.0.0.1:5000,1@127.0.0.2:5000",
        "boards | 1@127.0.0.1:5000,2@127.0.0.1:5000",
        "boards | 0@127.0.0.1",
        "boards | 1@127.0.0.1:70000",
        "boards | 1@127.0.0.256",
        "boards | ''",
        "bind.address | 127.1",
        "topic.prefix | no spaces",
        "batches | perhaps",
        "buffer.bytes | 1",
        "reorder.window.ms | -1"
      })
  void anErrorIsPutOnItsField(String key, String value) throws Exception {
    assertThat(errors(Map.of(key, value))).containsOnlyKeys(key);
  }

  @Test
  void severalErrorsAreReportedAtOnce() throws Exception {
    assertThat(errors(Map.of("boards", "one", "topic.prefix", "a/b")))
        .containsOnlyKeys("boards", "topic.prefix")
        .hasEntrySatisfying("topic.prefix", error -> assertThat(error).contains("a/b"));
  }

  private static Map<String, String> errors(Map<String, String> changes) throws Exception {
    try (Site site = Site.of(2)) {
      Map<String, String> settings = site.connectorSettings();
      settings.put("name", site.name());
      settings.putAll(changes);
      JsonNode reply =
          Platform.shared()
              .worker()
              .call("PUT", "/connector-plugins/TicksSourceConnector/config/validate", settings);
      Map<String, String> errors = new TreeMap<>();
      for (JsonNode config : reply.get("configs")) {
        if (!config.at("/value/errors").isEmpty()) {
          errors.put(config.at("/value/name").asText(), config.at("/value/errors").toString());
        }
      }
      return errors;
    }
  }
}
