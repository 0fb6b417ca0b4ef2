package io.ticks.fuzz;

import java.util.List;

/**
 * A parser for Jazzer to try. {@link FuzzIT} runs every public class of this module whose name ends
 * in {@code Fuzzer}. One for a package-private parser goes in that parser's package.
 */
public interface Fuzzer {
  /** Sound inputs to start from. */
  List<byte[]> seeds() throws Exception;

  /** Parses an input, catches only the parser's own refusal, and checks what was accepted. */
  void parse(byte[] input) throws Exception;
}
