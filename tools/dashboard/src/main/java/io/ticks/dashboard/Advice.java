package io.ticks.dashboard;

/** What the operator does about each kind of incident. */
final class Advice {
  static final String OUTAGE =
      "Neither board nor network is at fault. If nobody stopped the connector, read its log.";

  private Advice() {}

  static String of(String kind) {
    return switch (kind) {
      case "lost" ->
          "Check the board's network path, and the host's load and receive buffer (rmem_max).";
      case "recovered" -> "Nothing was lost. If it recurs, look for congestion in the network.";
      case "unstamped" ->
          "The throttle is dropping triggers. Lower the rate, or ease the throttle.";
      case "duplicate" -> "Nothing was lost. Look for a loop or a mirrored port in the network.";
      case "reset" -> "If nobody reset the board, check its power, then set it up again.";
      case "counter_glitch" ->
          "Cameras kept all around it. If it recurs, check the trigger cable and the firmware.";
      case "clock_jump" -> "Check the White Rabbit switch's time source, and the board's link.";
      case "time_invalid" ->
          "The board has lost White Rabbit lock. Check its fibre and the switch.";
      case "silent" -> "Check the board's power and fibre, and its destination MAC, IP and port.";
      case "late" -> "Look for a slow network or host, or raise --max-lateness.";
      case "rejected" -> "See who sent what with 'ticks tail rejected', and check the array file.";
      case "format_version" -> "Check that this firmware's bunches decode to sensible times.";
      case "no_gap" -> "The window is too wide for the trigger rate. Narrow it with --window.";
      case "unproven" ->
          "No shower is lost, but cameras keep all, so their storage fills faster until it is mended.";
      case "pointing" ->
          "Check that the pointing in use is where the telescopes look; 'ticks point' changes it.";
      case "observation" ->
          "Read the message, and see what is scheduled with 'ticks observe list'.";
      case "stalled" -> "No coincidences come out. Read the message, and then the app's log.";
      case "input_lost" -> "Raise the input topics' retention above the longest stop of the app.";
      case "archive" -> "Read the message. What is not archived goes when Kafka deletes it.";
      case "topic_setting" -> "Change the topic as the message says.";
      case "host_clock" ->
          "Run NTP or PTP on the hosts of the connectors, the brokers and the app.";
      case "disk_filling" -> "Raise --max-disk or free some space, before records are deleted.";
      case "disk_deleted" ->
          "Raise --max-disk, or end observations sooner, so that they are archived.";
      case "power_cut" -> "It has gone on by itself. Look for triggers reported lost around then.";
      case "offsets_reset" -> "If nobody meant to, find who changed the app's consumer group.";
      default -> "See docs/guarantees.md for this kind of incident.";
    };
  }
}
