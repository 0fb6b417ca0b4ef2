package io.ticks.control;

/** What ticks-kafka takes to be true of a board, though no real one has confirmed it. */
public enum Assumption {
  COMMAND_ORDER("Commands go most significant byte first", "SNMP, or a board that starts"),
  ECHO("The board echoes each command", "a board that answers"),
  OIDS("SNMP serves every value under its OID", "SNMP"),
  SPI_FLAG("Bit 2 of the status word says that SPI is on", "SNMP"),
  SPI_AT_POWER_UP("SPI is off after power-up", "SNMP, and a board fresh from power-up"),
  UPTIME("SNMP's uptime is in hundredths of a second", "SNMP"),
  SNMP_SECOND("SNMP's TAI second changes on the PPS", "SNMP, and a board that starts"),
  BUNCH_ORDER("Bunches have format 0.6, most significant byte first", "bunches that count"),
  HEARTBEAT_COUNTER("A heartbeat advances the bunch counter by 1 or by 0", "heartbeats"),
  COUNTERS("Full counters follow from their low bits", "triggers"),
  SECONDS("Full seconds follow from their low bits", "triggers in more than one second"),
  BUSY_SECOND(
      "A bunch of busy triggers has the last read-out's second",
      "a busy trigger alone, in a later second than the last read-out one"),
  SPI_BITS("The SPI word has a type, and bit 15 for busy", "a camera that sends SPI words"),
  EARLY_GET_READY("Get-ready is ignored before the lock", "a board with no White Rabbit lock"),
  SECOND_GET_READY("Get-ready does no harm when ready or running", "a board that starts"),
  ONE_EXTERNAL("The board holds one external trigger at a time", Needs.LOOP),
  EXTERNAL_RESET("A reset clears the external trigger", Needs.LOOP),
  THROTTLE_TIME("A throttle of n lasts n + 1 ticks of 16 ns", Needs.FAST),
  THROTTLE_COUNTERS("A throttled bunch's tailer has its last trigger's counters", Needs.FAST),
  THROTTLE_ZERO("A throttle of 0 has no effect", Needs.FAST),
  RESET_COUNTER("A reset leaves the bunch counter alone", "bunches that count"),
  PROMPT_TRIGGERS(
      "A trigger is in any datagram that leaves 1 ms after it", "a host with White Rabbit time"),
  GLITCHES("A counter that skips while time goes on was not reset", "a night of data"),
  CDTS("Receivers read our CDTS records and their positions", "a receiver, and 'ticks bridge'");

  private final String text;
  private final String needs;

  Assumption(String text, String needs) {
    this.text = text;
    this.needs = needs;
  }

  public String text() {
    return text;
  }

  /** What it takes to show it. */
  String needs() {
    return needs;
  }

  private static final class Needs {
    static final String LOOP = "a camera, or a cable from the trigger output to the input";
    static final String FAST = "random triggers at 30 kHz or more";
  }
}
