package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.array.Telescope;
import io.ticks.schemas.Rejected;
import io.ticks.schemas.Trigger;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference datagrams, through a running task. Each valid case has a board of its own. */
class VectorsIT {
  @ParameterizedTest(name = "batches: {0}")
  @ValueSource(booleans = {false, true})
  void eachVectorIsPublishedAsGivenOrRejectedAndTheTaskRunsOn(boolean batches) throws Exception {
    JsonNode vectors = new ObjectMapper().readTree(Checkout.data("bunch-vectors.json").toFile());
    JsonNode valid = vectors.get("valid");
    try (Site site = Site.of(valid.size()).batches(batches);
        DatagramSocket socket = new DatagramSocket(0, site.array().telescopes().get(0).address())) {
      site.deploy(Platform.shared().worker());
      Recorder recorder = site.record();
      List<Telescope> boards = site.array().telescopes();

      JsonNode invalid = vectors.get("invalid");
      for (JsonNode datagram : invalid) {
        send(socket, datagram, boards.get(2));
      }
      await("the rejections").until(() -> recorder.rejected().size() >= invalid.size());
      assertThat(recorder.rejected()).hasSize(invalid.size());
      invalid.forEach(datagram -> assertRejected(datagram, recorder.rejected()));

      for (int i = 0; i < valid.size(); i++) {
        for (JsonNode datagram : valid.get(i).get("datagrams")) {
          send(socket, datagram, boards.get(i));
        }
      }
      for (int i = 0; i < valid.size(); i++) {
        assertPublished(valid.get(i), boards.get(i).id(), recorder);
      }
      assertThat(recorder.rejected()).hasSize(invalid.size());
      assertThat(Platform.shared().worker().status(site.name()).findValuesAsText("state"))
          .containsExactly("RUNNING", "RUNNING");
    }
  }

  private static void assertRejected(JsonNode datagram, List<Rejected> rejected) {
    String hex = datagram.get("hex").asText();
    int length = hex.length() / 2;
    boolean possibleLength = length >= 20 && length <= 320 && (length - 20) % 12 == 0;
    assertThat(rejected)
        .as(datagram.get("name").asText())
        .filteredOn(r -> HexFormat.of().formatHex(r.getPayload().array()).equals(hex))
        .singleElement()
        .satisfies(
            r ->
                assertThat(r.getReason())
                    .contains(possibleLength ? "whole second" : "length " + length));
  }

  private static void assertPublished(JsonNode vector, int id, Recorder recorder) {
    String name = vector.get("name").asText();
    JsonNode datagrams = vector.get("datagrams");
    JsonNode tailer = datagrams.get(datagrams.size() - 1).get("tailer");
    int count = vector.findValues("triggers").stream().mapToInt(JsonNode::size).sum();
    await(name).until(() -> recorder.published(id) >= count);
    List<Trigger> published =
        recorder.triggers().stream().filter(t -> t.getTelescopeId() == id).toList();
    assertThat(published).as(name).hasSize(count);
    int next = 0;
    for (JsonNode datagram : datagrams) {
      for (JsonNode expected : datagram.get("triggers")) {
        Trigger trigger = published.get(next++);
        assertThat(trigger.getBunchCounter())
            .as(name)
            .isEqualTo(datagram.at("/tailer/bunch_counter").asLong());
        for (Map.Entry<String, JsonNode> field : expected.properties()) {
          assertThat(trigger.get(field.getKey()))
              .as("%s: %s", name, field.getKey())
              .hasToString(field.getValue().asText());
        }
      }
    }
    await(name + ": status")
        .untilAsserted(
            () ->
                assertThat(recorder.statuses())
                    .filteredOn(status -> status.getTelescopeId() == id)
                    .anySatisfy(
                        status -> {
                          assertThat(status.getState())
                              .hasToString(
                                  tailer.get("running").asBoolean() ? "running" : "standby");
                          assertThat(status.getTimeValid())
                              .isEqualTo(tailer.get("time_valid").asBoolean());
                        }));
  }

  private static void send(DatagramSocket socket, JsonNode datagram, Telescope board)
      throws IOException {
    byte[] bytes = HexFormat.of().parseHex(datagram.get("hex").asText());
    socket.send(new DatagramPacket(bytes, bytes.length, board.address(), board.port()));
  }
}
