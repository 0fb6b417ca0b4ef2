package io.ticks.coincidence;

import io.ticks.schemas.Incident;
import io.ticks.schemas.internal.registry.WireFormat;
import io.ticks.schemas.internal.registry.WireFormats;
import java.util.Map;

/**
 * Shares another instance's wait for the registry. An instance that has all of its schemas would
 * see only that its input has stopped, and take that for a stall that a restart may mend.
 */
final class RegistryProbe {
  private final Map<String, Object> config;
  private final String incidentTopic;
  private final Activity activity;

  RegistryProbe(Map<String, Object> config, String incidentTopic, Activity activity) {
    this.config = config;
    this.incidentTopic = incidentTopic;
    this.activity = activity;
  }

  /**
   * Returns once the registry answers. Only a wait beyond {@code patienceMillis} is shown to the
   * activity, so that a slow registry excuses no stall.
   */
  void await(long patienceMillis) {
    long deadlineMillis = Activity.nowMillis() + patienceMillis;
    Runnable waiting =
        () -> {
          if (Activity.nowMillis() > deadlineMillis) {
            activity.waitingForRegistry();
          }
        };
    // A new client has nothing cached, so it has to ask.
    try (WireFormat wire = WireFormats.create(config, waiting)) {
      Publisher.resolve(wire, incidentTopic, Incident.getClassSchema());
    }
  }
}
