package io.ticks.schemas.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.ticks.schemas.internal.registry.RegistryEndpoint.Answer;
import java.io.IOException;
import java.net.URLEncoder;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The requests of the registry's REST API that writers and readers need. Nothing is cached. */
final class RegistryClient {
  private static final int SUBJECT_NOT_FOUND = 40401;
  private static final int VERSION_NOT_FOUND = 40402;
  private static final int SCHEMA_NOT_FOUND = 40403;

  private static final String NORMALIZED = "?normalize=true";

  private final RegistryConfig config;
  private final List<RegistryEndpoint> endpoints;
  private final AtomicInteger current = new AtomicInteger();
  private final OutageWait outageWait;

  /** A schema as the registry holds it, which need not be Avro. */
  record Registered(int id, String type, String text) {
    /** The schema, or nothing if it is not self-contained Avro. */
    Optional<Schema> avro() {
      try {
        return type.equals("AVRO")
            ? Optional.of(new Schema.Parser().setValidateDefaults(false).parse(text))
            : Optional.empty();
      } catch (RuntimeException e) {
        // Avro's parser throws several unrelated kinds.
        return Optional.empty();
      }
    }
  }

  RegistryClient(RegistryConfig config, OutageWait outageWait) {
    this.config = config;
    this.endpoints = config.urls().stream().map(url -> new RegistryEndpoint(url, config)).toList();
    this.outageWait = outageWait;
  }

  int register(String subject, Schema schema) {
    String purpose = "register " + schema.getFullName() + " under subject " + subject;
    String query = config.normalizes() ? NORMALIZED : "";
    Answer answer = ask(purpose, path(subject) + "/versions" + query, request(schema));
    if (answer.status() == 409) {
      throw new RegistryException(
          "cannot "
              + purpose
              + ": it is incompatible with the subject's earlier versions; use another"
              + " topic prefix or remove those versions. The registry says: "
              + answer.reason());
    }
    return require("id", answer, purpose).asInt();
  }

  int lookUp(String subject, Schema schema) {
    String purpose = "find " + schema.getFullName() + " under subject " + subject;
    Answer answer =
        ask(purpose, path(subject) + (config.normalizes() ? NORMALIZED : ""), request(schema));
    if (config.normalizes() && answer.errorCode() == SCHEMA_NOT_FOUND) {
      // It may have been registered as it stands.
      answer = ask(purpose, path(subject), request(schema));
    }
    requireRegistered(answer, purpose);
    return require("id", answer, purpose).asInt();
  }

  /** Each context numbers its own schemas, and the registry finds the context from the subject. */
  Optional<Registered> find(SchemaId id, @Nullable String subject) {
    String purpose = "fetch schema " + id;
    if (id.guid() != null) {
      Answer answer = ask(purpose, "/schemas/guids/" + id, null);
      // A registry that is older than GUIDs has no such resource.
      return answer.status() == 404
          ? Optional.empty()
          : Optional.of(registered(0, answer, purpose));
    }
    if (subject != null) {
      Answer answer = ask(purpose, "/schemas/ids/" + id + "?subject=" + encode(subject), null);
      if (answer.status() == 200) {
        return Optional.of(registered(id.number(), answer, purpose));
      }
    }
    // A copied topic has no subject of its own.
    return byId(id.number());
  }

  Registered latest(String subject) {
    String purpose = "find the latest version of subject " + subject;
    Answer answer = ask(purpose, path(subject) + "/versions/latest", null);
    requireRegistered(answer, purpose);
    return registered(require("id", answer, purpose).asInt(), answer, purpose);
  }

  /** Nothing only if the registry itself says that it has no such id, at each URL that answers. */
  Optional<Registered> byId(int id) {
    String purpose = "fetch schema " + id;
    String path = "/schemas/ids/" + id;
    Answer answer = ask(purpose, path, null);
    RegistryEndpoint asked = endpoint();
    for (RegistryEndpoint other : endpoints) {
      if (answer.errorCode() == SCHEMA_NOT_FOUND && !other.equals(asked)) {
        answer = secondOpinion(other, path).orElse(answer);
      }
    }
    return answer.errorCode() == SCHEMA_NOT_FOUND
        ? Optional.empty()
        : Optional.of(registered(id, answer, purpose));
  }

  /** One node may not have heard of a schema that another has just registered. */
  private Optional<Answer> secondOpinion(RegistryEndpoint endpoint, String path) {
    try {
      return Optional.of(outageWait.interruptibly(() -> endpoint.ask(path, null)))
          .filter(answer -> answer.status() == 200);
    } catch (IOException away) {
      return Optional.empty();
    }
  }

  private Answer ask(String purpose, String path, @Nullable JsonNode body) {
    return outageWait.until(
        purpose,
        () -> {
          RegistryEndpoint endpoint = endpoint();
          try {
            Answer answer = outageWait.interruptibly(() -> endpoint.ask(path, body));
            int status = answer.status();
            if (status >= 500 || status == 408 || status == 429 || status < 0) {
              throw new IOException(answer.reason());
            }
            return answer;
          } catch (IOException e) {
            if (isUntrusted(e)) {
              throw new RegistryException(
                  "cannot "
                      + purpose
                      + ": the certificate of "
                      + endpoint
                      + " is not trusted; check"
                      + " schema.registry.ssl.truststore.* and the host name ("
                      + e.getMessage()
                      + ")",
                  e);
            }
            current.incrementAndGet();
            throw new IOException(endpoint + ": " + e, e);
          }
        });
  }

  private RegistryEndpoint endpoint() {
    return endpoints.get(Math.floorMod(current.get(), endpoints.size()));
  }

  static boolean isUntrusted(Throwable e) {
    return e instanceof SSLException && e.getCause() instanceof CertificateException;
  }

  private Registered registered(int id, Answer answer, String purpose) {
    String type = answer.body().path("schemaType").asText("AVRO");
    return new Registered(id, type, require("schema", answer, purpose).asText());
  }

  private static void requireRegistered(Answer answer, String purpose) {
    int code = answer.errorCode();
    if (code == SUBJECT_NOT_FOUND || code == VERSION_NOT_FOUND || code == SCHEMA_NOT_FOUND) {
      throw new RegistryException(
          "cannot "
              + purpose
              + ": it is not registered; register the .avsc file there, or set "
              + RegistryConfig.AUTO_REGISTER
              + "=true");
    }
  }

  private JsonNode require(String field, Answer answer, String purpose) {
    if (answer.status() == 200 && answer.body().hasNonNull(field)) {
      return answer.body().get(field);
    }
    String cause;
    if (answer.status() == 401 || answer.status() == 403) {
      cause = "refused access (HTTP " + answer.status() + "); " + config.loginRemedy();
    } else if (answer.errorCode() == 0) {
      cause =
          "does not answer as a schema registry (HTTP "
              + answer.status()
              + "); check "
              + RegistryConfig.URL;
    } else {
      cause = "says: " + answer.reason();
    }
    throw new RegistryException("cannot " + purpose + ": " + endpoint() + " " + cause);
  }

  private static String path(String subject) {
    return "/subjects/" + encode(subject);
  }

  private static String encode(String subject) {
    return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }

  private static JsonNode request(Schema schema) {
    return JsonNodeFactory.instance.objectNode().put("schema", schema.toString());
  }
}
