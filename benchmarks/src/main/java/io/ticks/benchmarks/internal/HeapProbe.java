package io.ticks.benchmarks.internal;

import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import io.ticks.stack.PartProcess;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.ArrayList;
import java.util.List;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;

/** Samples how much of another JVM's heap is live, by collecting it first. */
final class HeapProbe implements AutoCloseable {
  final List<Double> mebibytes = new ArrayList<>();

  private final JMXConnector connection;
  private final MemoryMXBean memory;
  private final List<MemoryPoolMXBean> pools;

  HeapProbe(PartProcess process) throws IOException {
    connection = connect(process.handle());
    pools =
        ManagementFactory.getPlatformMXBeans(
                connection.getMBeanServerConnection(), MemoryPoolMXBean.class)
            .stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .toList();
    memory =
        ManagementFactory.newPlatformMXBeanProxy(
            connection.getMBeanServerConnection(),
            ManagementFactory.MEMORY_MXBEAN_NAME,
            MemoryMXBean.class);
  }

  @SuppressWarnings("BanJNDI") // It connects only to a process that we started.
  static JMXConnector connect(ProcessHandle process) throws IOException {
    try {
      VirtualMachine vm = VirtualMachine.attach(Long.toString(process.pid()));
      String address = vm.startLocalManagementAgent();
      vm.detach();
      return JMXConnectorFactory.connect(new JMXServiceURL(address));
    } catch (AttachNotSupportedException e) {
      throw new IOException("cannot look into process " + process.pid(), e);
    }
  }

  void sample() {
    memory.gc();
    // What the pools held as the collection ended, since the process allocates on meanwhile.
    mebibytes.add(
        pools.stream().mapToLong(pool -> pool.getCollectionUsage().getUsed()).sum()
            / (double) (1 << 20));
  }

  double peak() {
    return mebibytes.stream().mapToDouble(Double::doubleValue).max().orElse(0);
  }

  /** The mean over one of four equal parts of the samples, from 0. */
  double quarter(int quarter) {
    int size = mebibytes.size();
    return mebibytes.subList(size * quarter / 4, size * (quarter + 1) / 4).stream()
        .mapToDouble(Double::doubleValue)
        .average()
        .orElse(0);
  }

  @Override
  public void close() throws IOException {
    connection.close();
  }
}
