package io.ticks.control;

import java.time.Duration;

/**
 * How to talk to boards.
 *
 * @param community the SNMP community
 * @param timeout how long to wait for each answer
 * @param retries how often to ask again, where that is safe
 * @param dryRun whether to report the command words, and send nothing
 */
public record ControlSettings(String community, Duration timeout, int retries, boolean dryRun) {}
