package io.ticks.engine.proof;

/** Why a telescope's timing is not proven. The names are a stored format. */
public enum Doubt {
  /** Too few coincidences tie it to the others. */
  APART,
  /** It had been coinciding, and stopped. */
  INTERRUPTED,
  /** Its showers lie near the window's edge. */
  OFF_CENTRE,
  /** Too few telescopes are triggering to make a coincidence. */
  ALONE,
  /** Its stamps are far from those that arrive with them. */
  CLOCK;

  /** Whether showers speak so plainly that the operator is told, however short the fault. */
  boolean isAlarm() {
    return this == INTERRUPTED || this == OFF_CENTRE;
  }
}
