package io.ticks.schemas.model;

import org.apache.kafka.common.errors.SerializationException;

/** A record that is not of the topic's schema. A registry outage is never reported this way. */
public final class ForeignRecordException extends SerializationException {
  private static final long serialVersionUID = 1L;

  public ForeignRecordException(String reason) {
    super(reason);
  }
}
