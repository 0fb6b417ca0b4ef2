package io.ticks.gateway.swat;

import io.ticks.protocol.internal.swat.SwatConnect;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides which camera a connect is from, and whether it is accepted. */
record Admission(Map<Integer, ServedCamera> byChannel, CameraSchedule schedule) {
  /** An observation that has just been published may take this long to be read. */
  private static final long OBSERVATION_WAIT_MILLIS = 3000;

  /** A client may give its channel as its telescope id too. */
  ServedCamera camera(SwatConnect hello) throws RefusedException {
    ServedCamera camera = byChannel.get(hello.channel());
    if (camera != null
        && (hello.telescopeId() == camera.id || hello.telescopeId() == hello.channel())) {
      return camera;
    }
    throw new RefusedException(
        "the array file has no telescope %d on channel %d; check its columns telescope_id and channel"
            .formatted(hello.telescopeId(), hello.channel()));
  }

  /** Null while the camera's observation is unknown, and may yet be read. */
  @Nullable Assignment assignment(
      ServedCamera camera, SwatConnect hello, long waitedMillis, long nowMillis)
      throws RefusedException {
    Assignment assignment = schedule.assignment(camera.id, hello.obsId(), nowMillis);
    if (assignment == null && waitedMillis >= OBSERVATION_WAIT_MILLIS) {
      throw new RefusedException(
          "telescope %d asks for observation %s, which is unknown; see 'ticks observe list'"
              .formatted(camera.id, Long.toUnsignedString(hello.obsId())));
    }
    return assignment;
  }
}
