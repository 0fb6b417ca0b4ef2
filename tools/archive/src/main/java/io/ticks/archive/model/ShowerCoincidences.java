package io.ticks.archive.model;

import io.ticks.engine.model.Policy;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;

/** Tells showers from the triggers that cameras make together on purpose. */
public final class ShowerCoincidences {
  private ShowerCoincidences() {}

  /** Pedestals and flashers that meet only each other are no shower. */
  public static boolean isShower(Coincidence coincidence, Policy policy) {
    for (CoincidenceMember member : coincidence.getTriggers()) {
      if (!policy.isSpecial(member.getSpi())) {
        return true;
      }
    }
    return false;
  }
}
