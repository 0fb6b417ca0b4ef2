package io.ticks.client;

/** Offsets from {@code from} up to {@code to}, which is excluded. */
public record OffsetRange(long from, long to) {}
