package io.ticks.intake.model;

/**
 * How far a board's triggers are accounted for, which is all that a later session needs in order to
 * report what it missed.
 *
 * @param stampNanos the newest trigger's stamp, or -1 if the run has had none
 * @param ppsCounter that trigger's PPS counter
 * @param stampArrivalMillis when that trigger arrived, or else when the run was first heard
 * @param unreportedLost triggers behind this position whose incident has not been published yet
 * @param unreportedRecovered the same for recovered triggers
 * @param unreportedUnstamped the same for unstamped triggers
 * @param lagging triggers beyond this position may have been published, by a task that was killed
 */
public record BoardPosition(
    long readoutCounter,
    long busyCounter,
    long stampNanos,
    int ppsCounter,
    long stampArrivalMillis,
    long unreportedLost,
    long unreportedRecovered,
    long unreportedUnstamped,
    boolean lagging) {}
