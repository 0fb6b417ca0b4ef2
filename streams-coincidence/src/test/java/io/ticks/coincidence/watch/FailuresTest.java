package io.ticks.coincidence.watch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.common.errors.UnknownProducerIdException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class FailuresTest {
  @Test
  void outagesAndAbortedTransactionsPass() {
    assertThat(
            List.of(
                new TimeoutException("no broker"),
                new IllegalStateException("the previous call timed out and must be retried"),
                new InvalidTxnStateException("aborted just before the commit"),
                new ProducerFencedException("a newer epoch"),
                new InvalidPidMappingException("expired"),
                new TransactionAbortableException("abort"),
                new UnknownProducerIdException("forgotten")))
        .allMatch(cause -> Failures.isPassing(new StreamsException(cause)));
  }

  @Test
  void whatANewThreadWouldMeetAgainDoesNot() {
    assertThat(
            List.of(
                new IllegalStateException(),
                new RecordTooLargeException(),
                new TopicAuthorizationException("denied"),
                new FencedInstanceIdException("a twin")))
        .noneMatch(cause -> Failures.isPassing(new StreamsException(cause)));
  }

  @Test
  void aCommitThatMetAnAbortInTheBrokerIsPassing() {
    KafkaException answer =
        new KafkaException(
            "Unhandled error in EndTxnResponse: The server experienced an unexpected error when processing the request.");

    assertThat(Failures.isPassing(new StreamsException("while committing", answer))).isTrue();
    assertThat(Failures.isPassing(new KafkaException("Unhandled error in EndTxnResponse: no")))
        .isFalse();
  }
}
