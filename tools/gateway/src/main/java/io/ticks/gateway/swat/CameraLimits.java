package io.ticks.gateway.swat;

/**
 * What the gateway assumes of cameras, and how much it holds for each.
 *
 * @param memoryMillis the longest that a camera holds an event for which it has had no request
 * @param verdictWaitMillis a trigger that has had no verdict for this long is asked for
 * @param matchByCounter cameras find an event by its trigger id, so a lost trigger can be asked for
 * @param readHertz how many requests every camera can read in a second, or 0 if that is unknown
 * @param maxTriggers the most triggers that are held for one camera
 */
public record CameraLimits(
    long memoryMillis,
    long verdictWaitMillis,
    boolean matchByCounter,
    int readHertz,
    int maxTriggers) {

  /** Even a camera that holds events for much longer than was said has given them up by then. */
  long longAbsenceMillis() {
    return 10 * memoryMillis;
  }
}
