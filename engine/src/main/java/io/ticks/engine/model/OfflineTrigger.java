package io.ticks.engine.model;

/** What the engine needs to know of a trigger that comes from a file. */
public record OfflineTrigger(
    long taiNanos,
    boolean timeValid,
    boolean busy,
    long readoutCounter,
    long busyCounter,
    int spi) {}
