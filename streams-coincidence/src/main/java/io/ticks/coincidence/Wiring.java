package io.ticks.coincidence;

import io.ticks.schemas.internal.registry.WireFormat;

/** What the processors of one instance share. */
record Wiring(
    AppSettings settings,
    WireFormat wire,
    InputEnds ends,
    ReadPositions positions,
    Activity activity,
    CommitPace pace,
    ThreadLocal<ThreadTasks> tasks,
    AppMetrics metrics,
    long startMillis) {}
