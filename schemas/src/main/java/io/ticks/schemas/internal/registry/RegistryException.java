package io.ticks.schemas.internal.registry;

import org.apache.kafka.common.KafkaException;

/**
 * The registry cannot give what was asked, and waiting will not help. The record is not at fault.
 */
public final class RegistryException extends KafkaException {
  private static final long serialVersionUID = 1L;

  RegistryException(String message) {
    super(message);
  }

  RegistryException(String message, Throwable cause) {
    super(message, cause);
  }
}
