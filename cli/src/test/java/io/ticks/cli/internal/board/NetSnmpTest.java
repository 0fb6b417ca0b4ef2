package io.ticks.cli.internal.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ticks.cli.CommandResult;
import java.io.IOException;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both ends of SNMP against Net-SNMP's programs. */
class NetSnmpTest {
  private static final String ROOT = ".1.3.6.1.4.1.96.101.";

  private static final String SNMPD_VALUES =
      """
        2.1.1.1.1.3.1 octet_str 0x0a0a03fa
        2.1.1.1.1.4.1 octet_str 0x6805ca3a
        2.1.1.1.1.5.1 uinteger 2401763328
        2.1.1.1.1.6.1 integer 55000
        2.1.1.1.1.7.1 integer -1294967296
        2.1.1.1.1.8.1 counter 17
        2.1.1.1.1.9.1 octet_str 0x062a0183
        2.1.1.1.1.10.1 octet_str 0x30d3
        1.1.2.0 octet_str "wrpc-v4.2"
        1.2.1.0 uinteger 1579376359
        1.2.2.0 octet_str "2020-01-18-19:39:19"
        1.2.3.0 uinteger 360000
        1.3.1.3.1 octet_str "41.9375"
        1.4.3.0 integer 8
        1.5.5.0 integer 4
        1.5.8.0 integer -12
        1.5.10.0 octet_str 0x000000012a05f200
        1.5.18.0 counter 1
        1.5.19.0 counter 2
        1.5.20.0 counter 3
        1.7.1.0 integer 1
        """;

  @TempDir Path directory;

  @Test
  void netSnmpReadsTheEmulator() throws Exception {
    try (EmulatedArray array =
        new EmulatedArray(
            directory, 1, s -> s.rateHz(0).initialCounters(0, 3_000_000_000L, 17, 0))) {
      array.run("set-mac 68:05:ca:3a:8f:28");
      array.run("throttle 200us");
      String agent = "127.0.0.1:" + array.emulator.array().telescopes().get(0).snmpPort();

      assertThat(query("snmpget", "public", agent, ROOT + "2.1.1.1.1.7.1"))
          .containsExactly("2.1.1.1.1.7.1 = Gauge32: 3000000000");
      assertThat(query("snmpget", "public", agent, ROOT + "9.9").get(0)).contains("No Such Object");
      for (String walker : List.of("snmpwalk", "snmpbulkwalk")) {
        assertThat(query(walker, "public", agent, ".1.3.6.1.4.1.96"))
            .filteredOn(line -> !line.contains("No more variables"))
            .hasSize(21)
            .containsSubsequence(
                "1.1.2.0 = STRING: \"ticks-emulator\"",
                "1.3.1.3.1 = STRING: \"40.0000\"",
                "1.4.3.0 = INTEGER: 8",
                "1.5.5.0 = INTEGER: 4",
                "1.7.1.0 = INTEGER: 2",
                "2.1.1.1.1.3.1 = Hex-STRING: 7F 00 00 01",
                "2.1.1.1.1.4.1 = Hex-STRING: 68 05 CA 3A",
                "2.1.1.1.1.5.1 = Hex-STRING: 8F 28 00 00",
                "2.1.1.1.1.6.1 = Gauge32: " + array.receivers.get(0).getLocalPort(),
                "2.1.1.1.1.8.1 = Gauge32: 17",
                "2.1.1.1.1.9.1 = Hex-STRING: 06 01 00 87",
                "2.1.1.1.1.10.1 = Gauge32: 12499");
      }
      assertThat(query("snmpget", "other", "-t0.3", "-r0", agent, ROOT + "1.7.1.0").get(0))
          .startsWith("Timeout");
    }
  }

  @Test
  void statusReadsSnmpdWhateverTypesItUses() throws Exception {
    int port;
    try (DatagramSocket free = new DatagramSocket(0, EmulatedArray.LOOPBACK)) {
      port = free.getLocalPort();
    }
    Path config =
        Files.writeString(
            directory.resolve("board.conf"),
            "rocommunity public 127.0.0.1\n"
                + SNMPD_VALUES.replaceAll("(?m)^(?=.)", "override " + ROOT));
    Path log = directory.resolve("snmpd.log");
    Process snmpd =
        program(
                "/usr/sbin/snmpd",
                "-f",
                "-Lo",
                "-C",
                "-c",
                config.toString(),
                "-I",
                "override,vacm_conf",
                "udp:127.0.0.1:" + port)
            .redirectOutput(log.toFile())
            .start();
    try {
      await()
          .atMost(Duration.ofSeconds(60))
          .until(() -> Files.readString(log).contains("NET-SNMP version"));
      CommandResult run =
          CommandResult.ticks(
              "board", "127.0.0.1", "--snmp-port", port, "status", "--format", "json");
      ObjectNode status = (ObjectNode) new ObjectMapper().readTree(run.out());

      assertThat(status.remove("clock_offset_s").asLong()).isLessThan(-100_000_000);
      assertThat(status.remove("warnings").get(0).asText()).contains("from this host's");
      assertThat(status)
          .isEqualTo(
              new ObjectMapper()
                  .readTree(
                      """
                      {"telescope_id": null, "address": "127.0.0.1", "answered": true,
                       "running": true, "time_valid": true, "link": "down",
                       "readout_counter": 3000000000, "busy_counter": 17,
                       "temperature_c": "41.9375", "status_word": "0x062A0183",
                       "time_utc": "2020-01-18T19:38:42Z", "tai_seconds": 1579376359,
                       "tai_text": "2020-01-18-19:39:19", "counts_from_boot": false,
                       "uptime_s": 3600, "destination_ip": "10.10.3.250",
                       "destination_port": 55000, "destination_mac": "68:05:ca:3a:8f:28",
                       "spi_on": false, "throttle": "200us", "throttle_ticks": 12499,
                       "throttle_implemented": true, "firmware_version": 42,
                       "format_version": "0.6", "core_version": "wrpc-v4.2",
                       "clock": "tracking", "servo_state": 4, "pll_state": 8,
                       "servo_offset_ps": -12, "round_trip_ps": 5000000000,
                       "servo_state_errors": 1, "servo_offset_errors": 2, "round_trip_errors": 3}
                      """));
      assertThat(CommandResult.ticks("board", "127.0.0.1", "--snmp-port", port, "status").out())
          .containsPattern("destination_mac +68:05:ca:3a:8f:28\n");
    } finally {
      snmpd.destroyForcibly().waitFor();
    }
  }

  private List<String> query(String tool, String community, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(List.of("/usr/bin/" + tool, "-v2c", "-On", "-c", community));
    command.addAll(List.of(arguments));
    Process process = program(command.toArray(String[]::new)).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return output
        .lines()
        .filter(line -> !line.startsWith("Created directory"))
        .map(line -> line.replace(ROOT, "").strip())
        .toList();
  }

  private ProcessBuilder program(String... command) throws IOException {
    assumeTrue(
        Files.isExecutable(Path.of(command[0])) || "true".equals(System.getenv("CI")),
        command[0] + " is missing; install Debian's snmp and snmpd");
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("MIBS", "");
    builder
        .environment()
        .put("SNMP_PERSISTENT_DIR", Files.createDirectories(directory.resolve("state")).toString());
    return builder;
  }
}
