package io.ticks.swat;

import static io.ticks.swat.CameraServer.Fate.KEPT;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.swat.CameraClient.Accept;
import io.ticks.swat.CameraClient.Record;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who is accepted, and who is closed. Whatever happens, camera 2 must not notice. */
class SwatConnectionsTest {
  private final ScriptedSite site = new ScriptedSite(1 << 14);
  private final GatewayModel gateway = site.gateway;
  private final CameraServer bystander = site.camera(2, true, 0);

  @AfterEach
  void theOtherCameraIsServedOnItsFirstConnection() {
    site.trigger(bystander, 1, 3);
    gateway.publish(ScriptedSite.verdict(2, 1, 3, 2));
    gateway.run(200);
    assertThat(bystander.counters(KEPT)).containsExactly(2L);
    assertThat(gateway.status(2).getConnections()).isOne();
  }

  @Test
  void aCameraThatNamesNoObservationIsToldOfThePresentOneOrItsSubarray() {
    site.observe(9, 0, 100_000_000);
    assertThat(site.camera(1, false, 0).client.accept).isEqualTo(new Accept(5, 90, 9));
    assertThat(bystander.client.accept).isEqualTo(new Accept(3, 0, 0));
    assertThat(gateway.log).hasSize(2).allMatch(line -> line.contains("for any observation"));
  }

  @ParameterizedTest
  @CsvSource({"101", "7"})
  void aTelescopeWithAHighIdConnectsOnItsChannel(int givenId) {
    CameraServer camera = new CameraServer(givenId, false);
    camera.client.channel = 7;
    gateway.connect(camera);
    site.take(camera, 1, 1);
    site.publish(101, 1, 1);
    site.keepAll(101, 0, 1, 1);
    gateway.run(200);
    assertThat(camera.counters(KEPT)).containsExactly(1L);
  }

  @ParameterizedTest
  @CsvSource({
    "44, 44, 0, no telescope 44 on channel 44",
    "101, 101, 0, no telescope 101 on channel 101",
    "1, 2, 0, no telescope 1 on channel 2",
    "1, 1, 5, 'observation 5, which is unknown'",
    "1, 1, 8, 'observation 8, which was cancelled'",
    "2, 2, 9, observation 9 does not have telescope 2"
  })
  void aStrangerIsClosedWithNoAnswer(int id, int channel, long obsId, String cause) {
    site.observe(8, 0, 0);
    site.observe(9, 0, 100);
    CameraClient client = new CameraClient(id, false);
    client.channel = channel;
    client.obsId = obsId;
    CameraLink link = gateway.open();
    link.send(client.connect());
    assertClosed(link, cause);
    assertThat(link.hasBytes()).isFalse();
  }

  @Test
  void anObservationThatIsReadJustAfterTheConnectIsInTime() {
    CameraServer camera = site.camera(1, false, 9);
    gateway.run(1000);
    site.observe(9, 0, 100);
    gateway.run(100);
    assertThat(camera.client.accept).isNotNull();
    assertThat(gateway.log).noneMatch(line -> line.contains("refused"));
  }

  @Test
  void silenceAndOtherProtocolsAreClosed() {
    assertClosed(gateway.open(), "no connect in 5 s");
    CameraLink browser = gateway.open();
    browser.send("GET / HTTP/1.1\r\n".getBytes(US_ASCII));
    assertClosed(browser, "begins with 0x47 0x45");
    CameraLink nullFirst = gateway.open();
    nullFirst.send(Arrays.copyOf(new byte[] {0x41, 0x54}, 32));
    assertClosed(nullFirst, "of type 0, not a connect");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0, begins with 0x41 0x00",
    "2, 4, a packet of type 4",
    "7, 127, triggers in 2130706464 bytes",
    "8, 2, 'has channel 2, not 1'",
    "16, 0, packet 0 follows packet 0",
    "24, 2, 2 triggers in 32 bytes",
    "59, -1, more quarter nanoseconds"
  })
  void aGarbledPacketIsClosed(int at, byte value, String cause) {
    CameraServer camera = site.camera(1, true, 0);
    byte[] packet = packetOf(camera, 1);
    packet[at] = value;
    gateway.link(camera).send(packet);
    assertClosed(gateway.link(camera), cause);
  }

  @Test
  void halfAPacketIsClosedButAnIdleCameraAndNullPacketsAreNot() {
    CameraServer camera = site.camera(1, true, 0);
    gateway.link(camera).send(Arrays.copyOf(new byte[] {0x41, 0x54}, 32));
    gateway.run(60_000);
    assertThat(gateway.status(1).getConnections()).isOne();
    gateway.link(camera).send(Arrays.copyOf(packetOf(camera, 2), 64));
    assertClosed(gateway.link(camera), "in the middle of a packet");
  }

  @Test
  void aCameraThatDoesNotReadIsClosedAndMissesNothingOnceItIsBack() {
    CameraServer camera = site.camera(1, false, 0);
    gateway.link(camera).stalled = true;
    site.trigger(camera, 1, 5000);
    site.keepAll(1, 0, 1, 5000, LongStream.rangeClosed(1, 5000).toArray());
    assertClosed(gateway.link(camera), "has read nothing for 5 s");
    assertThat(camera.counters(KEPT)).hasSize(5000);
  }

  @Test
  void aFloodOfTriggersIsClosed() {
    CameraServer camera = site.camera(1, true, 0);
    gateway.link(camera).send(packetOf(camera, 20_000));
    assertClosed(gateway.link(camera), "more than 16384 of its triggers are waiting");
    assertThat(gateway.status(1).getConnections()).isEqualTo(2);
  }

  @Test
  void aCameraThatFallsOutOfTheHistoryIsClosed() {
    CameraServer camera = site.camera(1, false, 0);
    site.publish(1, 1, 17_000);
    assertClosed(gateway.link(camera), "fallen too far behind");
  }

  @Test
  void aNewConnectionReplacesOneThatSeemsOpen() {
    CameraServer camera = site.camera(1, false, 0);
    CameraLink old = gateway.link(camera);
    gateway.connect(camera);
    assertClosed(old, "has replaced it");
    assertThat(gateway.status(1).getConnected()).isTrue();
  }

  @Test
  void aCrowdOfSilentConnectionsFillsNeitherMemoryNorTheLog() {
    List<CameraLink> links = IntStream.range(0, 500).mapToObj(i -> gateway.open()).toList();
    assertThat(links).filteredOn(CameraLink::isOpen).hasSize(128);
    assertThat(site.camera(1, false, 0).client.accept).isNotNull();
    assertThat(gateway.log).hasSizeLessThan(5);
  }

  @Test
  void aCameraThatWantsNoRequestsGetsNone() {
    CameraServer camera = new CameraServer(1, true);
    camera.client.wantsRequests = false;
    gateway.connect(camera);
    site.trigger(camera, 1, 2);
    site.judge(0, 1, 2, 1);
    assertThat(camera.client.accept).isNotNull();
    assertThat(camera.requests).isEmpty();
  }

  @ParameterizedTest(name = "the sender comes first: {0}")
  @ValueSource(booleans = {false, true})
  void aClientThatOnlySendsAndOneThatOnlyListensShareAChannel(boolean senderFirst) {
    CameraServer sender = new CameraServer(1, true);
    sender.client.wantsRequests = false;
    CameraServer listener = new CameraServer(1, false);
    CameraLink first = gateway.connect(senderFirst ? sender : listener);
    gateway.run(100);
    CameraLink second = gateway.connect(senderFirst ? listener : sender);
    site.take(sender, 1, 3);
    site.trigger(listener, 1, 3);
    site.judge(0, 1, 3, 2);

    assertThat(List.of(first, second)).allMatch(CameraLink::isOpen);
    assertThat(sender.client.accept).isNotNull();
    assertThat(listener.counters(KEPT)).containsExactly(2L);

    gateway.disconnect(sender, 10_000);
    gateway.run(100);
    assertThat(gateway.status(1).getConnected()).isTrue();
  }

  @Test
  void aCameraMustReconnectOnceItsObservationHasEndedEvenIfNothingTriggers() {
    site.observe(9, 0, 2_000_000);
    CameraServer camera = site.camera(1, false, 9);
    assertThat(gateway.status(1).getMustReconnect()).isFalse();
    gateway.run(2000);
    assertThat(gateway.status(1).getMustReconnect()).isTrue();
    assertThat(gateway.status(2).getMustReconnect()).isFalse();

    gateway.moveOn(camera, 0, 100);
    gateway.run(300);
    assertThat(gateway.status(1).getConnected()).isTrue();
    assertThat(gateway.status(1).getMustReconnect()).isFalse();
  }

  private static byte[] packetOf(CameraServer camera, int triggers) {
    for (int i = 1; i <= triggers; i++) {
      camera.client.submit(Record.of(i, ScriptedSite.stamp(i), 3, true));
    }
    return camera.client.flush();
  }

  private void assertClosed(CameraLink link, String cause) {
    gateway.run(6000);
    assertThat(link.isOpen()).isFalse();
    assertThat(gateway.log).anyMatch(line -> line.contains(cause));
  }
}
