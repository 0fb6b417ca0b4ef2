package io.ticks.stack;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Runs another main class, and ends the JVM when the process that started it has gone. */
public final class ChildMain {
  private ChildMain() {}

  /** The arguments are the main class, then its own. */
  public static void main(String[] args) throws ReflectiveOperationException {
    Thread tether = new Thread(ChildMain::haltWithParent, "tether");
    tether.setDaemon(true);
    tether.start();
    Class.forName(args[0])
        .getMethod("main", String[].class)
        .invoke(null, (Object) Arrays.copyOfRange(args, 1, args.length));
  }

  // The kernel closes the parent's end of this pipe even when the parent is killed.
  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException closed) {
      // The same news.
    }
    Runtime.getRuntime().halt(1);
  }
}
