package io.ticks.intake.model;

/**
 * How far a board's triggers are accounted for, which is all that a later session needs in order to
 * report what it missed.
 *
 * @param bunchCounter that of the newest datagram, or {@link #UNKNOWN}
 * @param stamp the newest trigger's stamp, or {@link BoardTime#NONE} if the run has had none
 * @param ppsCounter that trigger's PPS counter
 * @param stampArrival when that trigger arrived, or else when the run was first heard
 * @param readoutSecond the second in that trigger's tailer, or {@link #UNKNOWN} if the stamp's own
 *     second is uncertain, so that it cannot date busy triggers
 * @param unreportedLost triggers behind this position whose incident has not been published yet
 * @param unreportedRecovered the same for recovered triggers
 * @param unreportedUnstamped the same for unstamped triggers
 * @param lagging triggers beyond this position may have been published, by a task that was killed
 */
public record BoardPosition(
    long readoutCounter,
    long busyCounter,
    long bunchCounter,
    BoardTime stamp,
    int ppsCounter,
    ArrivalTime stampArrival,
    long readoutSecond,
    long unreportedLost,
    long unreportedRecovered,
    long unreportedUnstamped,
    boolean lagging) {
  public static final long UNKNOWN = -1;
}
