package io.ticks.dashboard;

/** What an operator most needs to know about a telescope. The first that holds is shown. */
enum Condition {
  UNREPORTED(
      Level.UNKNOWN,
      "No report",
      "has no status",
      "have no status",
      "Check that the connector is running, and that its boards setting lists this telescope."),
  SILENT(Level.FAULT, "Silent", "is silent", "are silent", Advice.of("silent")),
  STANDBY(
      Level.WARNING,
      "Standby",
      "is in standby",
      "are in standby",
      "Start it with 'ticks board ADDRESS get-ready', or all boards with 'ticks board start'."),
  TIME_INVALID(
      Level.FAULT,
      "Time invalid",
      "has no valid time",
      "have no valid time",
      Advice.of("time_invalid")),
  CLOCK_OFF(
      Level.FAULT,
      "Clock off",
      "has a wrong clock",
      "have wrong clocks",
      "Its stamps are far from the other boards'. Check its White Rabbit link, then reset it."),
  /** The operator chose this, so it is no problem. */
  LEFT_OUT(
      Level.OK,
      "In no observation, keeping all",
      "is in no observation, and keeps all",
      "are in no observation, and keep all",
      ""),
  LEFT_SUBARRAY(
      Level.FAULT,
      "Left subarray",
      "has left its subarray",
      "have left their subarray",
      "It stayed silent or faulty, and rejoins by itself once it is sound. See its incidents."),
  UNPROVEN(
      Level.FAULT,
      "Unproven",
      "has unproven timing, so cameras keep all",
      "have unproven timing, so cameras keep all",
      Advice.of("unproven")),
  AFTER_OUTAGE(
      Level.WARNING,
      "Lost triggers in an outage",
      "lost triggers while no connector was listening",
      "lost triggers while no connector was listening",
      Advice.OUTAGE),
  LOSING(
      Level.WARNING,
      "Losing triggers",
      "is losing triggers",
      "are losing triggers",
      Advice.of("lost")),
  NO_TRIGGERS(
      Level.WARNING,
      "No triggers",
      "sends no triggers",
      "send no triggers",
      "The board is running. Check the camera's trigger and its cable to the board."),
  /** With {@code --trust-timing} the app looks for no proof, and only this shows a wrong delay. */
  NOT_COINCIDING(
      Level.WARNING,
      "Not coinciding",
      "triggers but does not coincide",
      "trigger but do not coincide",
      "Its delay or the pointing is probably wrong. Measure the delays with 'ticks calibrate'."),
  RUNNING(Level.OK, "Running", "is running", "are running", "");

  final Level level;
  final String label;
  final String ofOne;
  final String ofSeveral;
  final String advice;

  Condition(Level level, String label, String ofOne, String ofSeveral, String advice) {
    this.level = level;
    this.label = label;
    this.ofOne = ofOne;
    this.ofSeveral = ofSeveral;
    this.advice = advice;
  }
}
