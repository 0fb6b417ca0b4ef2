package io.ticks.coincidence.internal.app;

import io.ticks.schemas.internal.WireFormat;

/** What the processors of one instance share. */
record Wiring(
    AppSettings settings,
    int inputPartitions,
    WireFormat wire,
    InputEnds ends,
    CommitPace pace,
    AppMetrics metrics) {}
