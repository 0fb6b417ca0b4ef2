package io.ticks.system.deploy;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** A new self-signed certificate for 127.0.0.1, with its key in a PKCS12 store. */
record Certificate(Path store) {
  static final String PASSWORD = "store-s3cret";

  private static final String ALIAS = "server";

  static Certificate create(Path directory) throws IOException, InterruptedException {
    Path store = directory.resolve("server.p12");
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                ALIAS,
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                store.toString(),
                "-storepass",
                PASSWORD)
            .redirectErrorStream(true)
            .start();
    String output = new String(keytool.getInputStream().readAllBytes(), US_ASCII);
    assertThat(keytool.waitFor()).as(output).isZero();
    return new Certificate(store);
  }

  /** The settings with which a client trusts it. */
  Map<String, String> trust(String prefix) {
    return Map.of(
        prefix + "ssl.truststore.type",
        "PKCS12",
        prefix + "ssl.truststore.location",
        store.toString(),
        prefix + "ssl.truststore.password",
        PASSWORD);
  }

  Path writePem() throws IOException, GeneralSecurityException {
    String base64 =
        Base64.getMimeEncoder().encodeToString(load().getCertificate(ALIAS).getEncoded());
    return Files.writeString(
        store.resolveSibling("server.pem"),
        "-----BEGIN CERTIFICATE-----\n" + base64 + "\n-----END CERTIFICATE-----\n");
  }

  SSLContext serverContext() throws IOException, GeneralSecurityException {
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(load(), PASSWORD.toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }

  private KeyStore load() throws IOException, GeneralSecurityException {
    return KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
  }
}
