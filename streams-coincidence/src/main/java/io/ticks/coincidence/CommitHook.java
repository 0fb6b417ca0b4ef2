package io.ticks.coincidence;

import java.util.function.Consumer;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.AbstractStoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * Runs a processor's action inside each transaction, just before it commits. That lets a processor
 * keep hot state in plain arrays and still be exactly-once.
 *
 * <p>The Processor API has no such callback, but Streams flushes every caching store at that point,
 * so this poses as one. It is the only class that uses Streams' internals.
 */
final class CommitHook implements StateStore, CachedStateStore<Void, Void> {
  private final String name;
  private Runnable action = () -> {};
  private volatile boolean open;

  private CommitHook(String name) {
    this.name = name;
  }

  static StoreBuilder<CommitHook> builder(String name) {
    return new AbstractStoreBuilder<Void, Void, CommitHook>(name, null, null, Time.SYSTEM) {
      @Override
      public CommitHook build() {
        return new CommitHook(name());
      }
    }.withLoggingDisabled();
  }

  /** Call it from {@code init}. */
  static void install(ProcessorContext<?, ?> context, String name, Runnable action) {
    context.<CommitHook>getStateStore(name).action = action;
  }

  /**
   * Call it from {@code init}. The result runs an action as that processor, so that it may forward
   * records and write to stores, whichever task of the thread Streams is calling.
   */
  static Consumer<Runnable> contextOf(ProcessorContext<?, ?> processorContext) {
    InternalProcessorContext<?, ?> context = (InternalProcessorContext<?, ?>) processorContext;
    ProcessorNode<?, ?, ?, ?> node = context.currentNode();
    return action -> {
      ProcessorNode<?, ?, ?, ?> previousNode = context.currentNode();
      ProcessorRecordContext previousRecord = context.recordContext();
      long nowMillis = System.currentTimeMillis();
      context.setCurrentNode(node);
      context.setSystemTimeMs(nowMillis);
      context.setRecordContext(
          new ProcessorRecordContext(nowMillis, -1, -1, null, new RecordHeaders()));
      try {
        action.run();
      } finally {
        context.setCurrentNode(previousNode);
        context.setRecordContext(previousRecord);
      }
    };
  }

  @Override
  public void flushCache() {
    action.run();
  }

  /** The task is being closed or recycled, and its processor with it. */
  @Override
  public void clearCache() {
    action = () -> {};
  }

  @Override
  public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean oldValues) {
    return false;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    context.register(root, (key, value) -> {});
    open = true;
  }

  @Override
  public void close() {
    clearCache();
    open = false;
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public boolean isOpen() {
    return open;
  }
}
