package io.ticks.cli.internal.print;

/** The ways in which records are printed. */
public enum Format {
  TABLE,
  CSV,
  JSONL
}
