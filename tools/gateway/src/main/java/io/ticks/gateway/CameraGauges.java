package io.ticks.gateway;

import io.ticks.metrics.Gauges;
import io.ticks.schemas.CameraStatus;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A bean of metrics for each camera. */
final class CameraGauges {
  private final List<Gauges> beans;

  /** {@code statuses} always gives the same cameras in the same order. */
  CameraGauges(Supplier<List<CameraStatus>> statuses) {
    beans =
        IntStream.range(0, statuses.get().size())
            .mapToObj(place -> register(() -> statuses.get().get(place)))
            .toList();
  }

  private static Gauges register(Supplier<CameraStatus> status) {
    return new Gauges()
        .add("Connected", "1 while it is connected", () -> status.get().getConnected() ? 1 : 0)
        .add(
            "Missing",
            "1 while it is disconnected, if it has been connected",
            () -> isMissing(status.get()) ? 1 : 0)
        .add(
            "MustReconnect",
            "1 while it is connected for an observation that has ended",
            () -> status.get().getMustReconnect() ? 1 : 0)
        .add(
            "LagMs",
            "How long its oldest unanswered trigger has been in the gateway",
            () -> status.get().getLagMs())
        .add(
            "NegativesPausedMs",
            "For how much longer it gets no negative request",
            () -> status.get().getNegativesPausedMs())
        .add("ConnectionsTotal", "Accepted connections", () -> status.get().getConnections())
        .add("PositiveRequestsTotal", "Requests to keep", () -> status.get().getPositiveRequests())
        .add("NegativeRequestsTotal", "Requests to drop", () -> status.get().getNegativeRequests())
        .add(
            "UnjudgedRequestsTotal",
            "Requests to keep a trigger that was lost, or had no verdict in time",
            () -> status.get().getUnjudgedRequests())
        .register("type=camera,telescope=" + status.get().getTelescopeId());
  }

  private static boolean isMissing(CameraStatus status) {
    return !status.getConnected() && status.getOwedSinceMs() != 0;
  }

  void close() {
    beans.forEach(Gauges::close);
  }
}
