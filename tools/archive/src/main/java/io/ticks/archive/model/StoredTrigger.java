package io.ticks.archive.model;

import io.ticks.engine.model.OfflineTrigger;

/**
 * A row of an export's triggers, with what became of the trigger in the night.
 *
 * @param kept its camera was to keep it
 * @param storedEventId the id that it had in the night, or 0
 */
public record StoredTrigger(
    int telescopeId, OfflineTrigger trigger, String verdict, boolean kept, long storedEventId) {}
