package io.ticks.system.deploy;

import io.ticks.system.harness.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.server.authorizer.Action;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;
import org.apache.kafka.server.authorizer.AuthorizationResult;

/** The manual's table of permissions, and Kafka's authorizer with a note of what it refused. */
public final class Permissions extends StandardAuthorizer {
  /** A program may go on after a refusal, with less than it should do. */
  static final Set<String> REFUSED = ConcurrentHashMap.newKeySet();

  static final Set<String> USED = ConcurrentHashMap.newKeySet();

  /** The table, for this topic prefix and a worker of this name. */
  static List<AclBinding> ofTheManual(String prefix, String worker) throws IOException {
    String manual = Files.readString(Checkout.ROOT.resolve("docs/deploy.md"));
    List<String> rows =
        manual
            .substring(manual.indexOf("| Login |"))
            .lines()
            .takeWhile(row -> !row.isEmpty())
            .skip(2)
            .toList();
    List<AclBinding> bindings = new ArrayList<>();
    for (String row : rows) {
      String[] cells = row.replaceAll("[` ]", "").split("\\|", -1);
      for (String operation : cells[2].split(",", -1)) {
        for (String name : cells[4].split(",", -1)) {
          bindings.add(
              new AclBinding(
                  new ResourcePattern(
                      ResourceType.fromString(snakeCase(cells[3])),
                      name.replaceFirst("^ticks", prefix)
                          .replaceFirst("^connect", worker)
                          .replace("*", ""),
                      name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL),
                  new AccessControlEntry(
                      "User:" + cells[1],
                      "*",
                      AclOperation.fromString(snakeCase(operation)),
                      AclPermissionType.ALLOW)));
        }
      }
    }
    return bindings;
  }

  private static String snakeCase(String name) {
    return name.replaceAll("\\B[A-Z]", "_$0");
  }

  @Override
  public List<AuthorizationResult> authorize(
      AuthorizableRequestContext request, List<Action> actions) {
    List<AuthorizationResult> results = super.authorize(request, actions);
    for (int i = 0; i < actions.size(); i++) {
      Action action = actions.get(i);
      String text =
          String.join(
              " ",
              request.principal().getName(),
              action.operation().name(),
              action.resourcePattern().name());
      // Kafka also asks in passing, such as which topics to list.
      if (results.get(i) == AuthorizationResult.DENIED && action.logIfDenied()) {
        REFUSED.add(text);
      } else if (results.get(i) == AuthorizationResult.ALLOWED) {
        USED.add(text);
      }
    }
    return results;
  }
}
