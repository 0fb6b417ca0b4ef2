package io.ticks.demo;

/**
 * What cameras that obey the verdicts did with their read-out triggers.
 *
 * @param showers triggers of showers that the rule accepts, by true time
 * @param lone physics triggers that are in no true coincidence
 * @param unjudged triggers of any kind that were kept because no verdict came for them
 */
public record CameraTally(
    long showers, long showersDropped, long lone, long loneDropped, long judged, long unjudged) {

  /** With no verdict at all nothing is dropped, but nothing has been shown either. */
  public boolean passed() {
    return showersDropped == 0 && (judged > 0 || unjudged == 0);
  }
}
