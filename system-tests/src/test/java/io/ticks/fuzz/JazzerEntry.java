package io.ticks.fuzz;

/** What Jazzer calls, in a JVM of its own. Its one argument names a {@link Fuzzer}. */
public final class JazzerEntry {
  private static Fuzzer fuzzer;

  private JazzerEntry() {}

  public static void fuzzerInitialize(String[] arguments) throws ReflectiveOperationException {
    fuzzer = create(arguments[0]);
  }

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    fuzzer.parse(input);
  }

  static Fuzzer create(String className) throws ReflectiveOperationException {
    return Class.forName(className).asSubclass(Fuzzer.class).getConstructor().newInstance();
  }
}
