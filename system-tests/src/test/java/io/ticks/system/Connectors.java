package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;

import io.ticks.schemas.Status;
import io.ticks.stack.ConnectRest;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;

/** What an operator does to a connector on the shared worker. */
final class Connectors {
  private Connectors() {}

  /** Pauses or resumes it, and waits until its task is in {@code state}. */
  static void change(Site site, String action, String state) throws Exception {
    ConnectRest worker = Platform.shared().worker();
    worker.call("PUT", "/connectors/" + site.name() + "/" + action, null);
    await(state)
        .until(() -> worker.status(site.name()).at("/tasks/0/state").asText().equals(state));
  }

  /** The newest run of a task that has heard a board. */
  static long session(Recorder recorder) {
    return recorder.statuses().stream()
        .filter(status -> status.getHeardMs() > 0)
        .mapToLong(Status::getSession)
        .max()
        .orElse(0);
  }
}
