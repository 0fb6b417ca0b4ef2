package io.ticks.night;

import org.apache.avro.generic.IndexedRecord;

/**
 * A trigger, progress, pointing or observation record, and the host time at which it was published.
 *
 * @param resumed its session began from a stored offset of the board
 */
record InputRecord(int telescopeId, long publishedMillis, IndexedRecord value, boolean resumed) {
  InputRecord(int telescopeId, long publishedMillis, IndexedRecord value) {
    this(telescopeId, publishedMillis, value, true);
  }
}
