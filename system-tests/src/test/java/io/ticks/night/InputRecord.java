package io.ticks.night;

import org.apache.avro.generic.IndexedRecord;

/** A trigger, progress or pointing record, and the host time at which it was published. */
record InputRecord(int telescopeId, long publishedMillis, IndexedRecord value) {}
