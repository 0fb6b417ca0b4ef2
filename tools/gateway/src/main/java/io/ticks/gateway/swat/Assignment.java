package io.ticks.gateway.swat;

/** What a camera is told that it is part of. */
record Assignment(int subarray, long sbId, long obsId) {}
