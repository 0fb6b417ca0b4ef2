package io.ticks.cli.internal.option;

/** A rate from the command line, written like {@code 14kHz}. Finite and never negative. */
public record Rate(double hertz) {}
