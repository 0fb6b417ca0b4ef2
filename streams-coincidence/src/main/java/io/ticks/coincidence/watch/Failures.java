package io.ticks.coincidence.watch;

import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.common.protocol.Errors;

/** Tells which failures of a stream thread a new thread, with a new producer, gets past. */
final class Failures {
  private Failures() {}

  static boolean isPassing(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (isFromOutage(cause) || isLostTransaction(cause) || isFailedCommit(cause)) {
        return true;
      }
    }
    return false;
  }

  /** A producer whose abort has timed out refuses all further use, with no exception of its own. */
  private static boolean isFromOutage(Throwable cause) {
    return cause instanceof RetriableException
        || (cause instanceof IllegalStateException
            && String.valueOf(cause.getMessage()).contains("timed out and must be retried"));
  }

  /**
   * A broker that is aborting a transaction just as it is committed answers with an unknown error.
   */
  private static boolean isFailedCommit(Throwable cause) {
    return cause instanceof KafkaException
        && String.valueOf(cause.getMessage())
            .contains(
                "Unhandled error in EndTxnResponse: " + Errors.UNKNOWN_SERVER_ERROR.message());
  }

  /** The broker has aborted it. How the producer learns that depends on what it sends next. */
  private static boolean isLostTransaction(Throwable cause) {
    // Two instances with one group.instance.id would push each other out for ever.
    return (cause instanceof ApplicationRecoverableException
            && !(cause instanceof FencedInstanceIdException))
        || cause instanceof InvalidTxnStateException
        || cause instanceof TransactionAbortableException
        || cause instanceof OutOfOrderSequenceException;
  }
}
