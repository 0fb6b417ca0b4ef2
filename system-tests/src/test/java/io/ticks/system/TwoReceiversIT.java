package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.protocol.CdtsRecord;
import io.ticks.simulator.model.Scenario;
import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.SecondReceiver;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** Two connectors on two workers hear the same boards. */
class TwoReceiversIT {
  @Test
  void killingTheLeadingWorkerCostsNothingAndReadersShowEachTriggerOnce() throws Exception {
    try (Site site = Site.of(4).connectorSetting("receiver", "a");
        ServerSocket daq = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = Ports.free();
      PartProcess worker = site.startWorkerProcess(port, Map.of());
      Recorder recorder = site.start(worker.awaitWorker(port));
      SecondReceiver second = new SecondReceiver(site, "b");
      Traffic traffic = site.send(new Scenario(site.array()).rateHz(1000), second::mirror);
      Eventually.isLive(traffic, recorder);
      second.deploy(Platform.shared().worker());
      site.own(
          () -> Platform.shared().worker().send("DELETE", "/connectors/" + second.name(), null));
      await("both receivers").until(() -> recorder.repeats() > 4000);
      // The first and last slices of a run lack proof, so they must lie outside what is checked.
      traffic.runSeconds(1.5);

      long killedSecond = traffic.nowNanos() / 1_000_000_000;
      worker.kill();
      Eventually.isLive(traffic, recorder);
      traffic.runSeconds(2.5);
      traffic.finish();
      Eventually.findsExactly(traffic.truth(), recorder);

      long sent = traffic.telescopeIds().stream().mapToLong(traffic::sent).sum();
      assertThat(tail(site, "triggers")).hasSize((int) sent);
      assertThat(tail(site, "verdicts"))
          .filteredOn(
              verdict -> Math.abs(verdict.get("end_tai_seconds").asLong() - killedSecond) <= 1)
          .isNotEmpty()
          .noneMatch(verdict -> verdict.get("keep_all").asBoolean());
      FutureTask<Integer> received =
          new FutureTask<>(
              () -> {
                try (Socket socket = daq.accept()) {
                  return socket.getInputStream().readAllBytes().length;
                }
              });
      new Thread(received, "daq").start();
      String to = "127.0.0.1:" + daq.getLocalPort();
      Command.run(site.command("bridge", "--to", to, "--from-beginning", "--idle-exit", "300ms"));
      assertThat(received.get()).isEqualTo(sent * CdtsRecord.BYTES);
    }
  }

  private static List<JsonNode> tail(Site site, String topic) throws Exception {
    String lines =
        Command.run(
                site.command(
                    "tail", topic, "--from-beginning", "--idle-exit", "300ms", "--format", "jsonl"))
            .out();
    return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll();
  }
}
