package io.ticks.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.schemas.Pointing;
import io.ticks.schemas.TicksSerde;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class RegistrySecurityIT {
  private static final Pointing RECORD = new Pointing(1, 2L, 3, 4, 5);
  private static final String URL = "schema.registry.url";

  @TempDir private static Path directory;
  @AutoClose private static GuardedRegistry registry;
  private static Certificate certificate;

  private final Map<String, String> settings = registry.settings();

  @BeforeAll
  static void start() throws Exception {
    certificate = Certificate.create(directory);
    registry = new GuardedRegistry(certificate);
  }

  @Test
  void theLoginMayBeInTheUrlAndTheTrustStoreMayBePem() throws Exception {
    assertThat(
            roundTrip(
                Map.of(
                    URL,
                    urlWithLogin(GuardedRegistry.PASSWORD),
                    "schema.registry.ssl.truststore.type",
                    "PEM",
                    "schema.registry.ssl.truststore.location",
                    certificate.writePem().toString())))
        .isEqualTo(RECORD);
  }

  @Test
  void aWrongPasswordFailsAtOnceAndIsNotShown() {
    settings.put(URL, urlWithLogin("wrong-s3cret"));
    settings.put("basic.auth.credentials.source", "URL");
    assertFailsWith("basic.auth.user.info");
  }

  @Test
  void anUntrustedCertificateFailsAtOnce() {
    settings.keySet().removeIf(key -> key.contains("truststore"));
    assertFailsWith("is not trusted");
  }

  @Test
  void aCertificateForAnotherNameFailsAtOnceUnlessTheCheckIsTurnedOff() {
    settings.put(URL, registry.url().replace("127.0.0.1", "localhost"));
    assertFailsWith("is not trusted");
    settings.put("schema.registry.ssl.endpoint.identification.algorithm", "");
    assertThat(roundTrip(settings)).isEqualTo(RECORD);
  }

  @Test
  void aTrustStoreThatCannotBeOpenedIsNamed() {
    settings.put("schema.registry.ssl.truststore.password", "wrong-s3cret");
    assertFailsWith(certificate.store().toString());
  }

  private void assertFailsWith(String remedy) {
    assertThatThrownBy(() -> roundTrip(settings))
        .hasMessageContaining(remedy)
        .hasMessageNotContaining("s3cret");
  }

  private static String urlWithLogin(String password) {
    return registry.url().replace("://", "://" + GuardedRegistry.USER + ":" + password + "@");
  }

  private static Pointing roundTrip(Map<String, String> settings) {
    try (TicksSerde<Pointing> serde = TicksSerde.of(Pointing.class, settings)) {
      return serde.deserializer().deserialize("t", serde.serializer().serialize("t", RECORD));
    }
  }
}
