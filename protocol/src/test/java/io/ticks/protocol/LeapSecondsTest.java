package io.ticks.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeapSecondsTest {
  private static final long SECOND = 1_000_000_000;
  private static final LeapSeconds TABLE = LeapSeconds.builtIn();

  @TempDir Path directory;

  @Test
  void taiIs37SecondsAheadSince2017() {
    assertThat(TABLE.utc(1_579_376_359 * SECOND + 800))
        .isEqualTo(Instant.ofEpochSecond(1_579_376_322, 800));
    assertThat(TABLE.parseUtc("2020-01-18T20:38:42.0000008+01:00"))
        .isEqualTo(1_579_376_359 * SECOND + 800);
  }

  @Test
  void aLeapSecondIsSecond60() {
    long newYear = TABLE.parseUtc("2017-01-01T00:00:00Z");

    assertThat(TABLE.formatUtc(newYear - 1)).isEqualTo("2016-12-31T23:59:60.999999999Z");
    assertThat(TABLE.formatUtc(newYear - SECOND - 1)).isEqualTo("2016-12-31T23:59:59.999999999Z");
    assertThat(TABLE.parseUtc("2016-12-31T23:59:60Z")).isEqualTo(newYear - SECOND);
    assertThatIllegalArgumentException().isThrownBy(() -> TABLE.parseUtc("2017-12-31T23:59:60Z"));
    assertThatIllegalArgumentException().isThrownBy(() -> TABLE.parseUtc("9999-01-01T00:00:00Z"));
  }

  @Test
  void gpsTimeBeganIn1980AndIs18SecondsAheadSince2017() {
    assertThat(LeapSeconds.taiNanosOfGps(0)).isEqualTo(TABLE.parseUtc("1980-01-06T00:00:00Z"));
    // GPS week 1930 began on this day.
    assertThat(LeapSeconds.taiNanosOfGps((1930L * 7 * 86_400 + 18) * SECOND))
        .isEqualTo(TABLE.parseUtc("2017-01-01T00:00:00Z"));
  }

  @Test
  void everyStampSurvivesTheTripThroughText() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 2000; i++) {
      LocalDate day = LocalDate.of(random.nextInt(1970, 2100), random.nextBoolean() ? 1 : 7, 1);
      long tai =
          TABLE.taiNanos(day.atStartOfDay().toInstant(ZoneOffset.UTC))
              + random.nextLong(-3 * SECOND, 3 * SECOND);
      assertThat(TABLE.parseUtc(TABLE.formatUtc(tai))).isEqualTo(tai);
    }
  }

  @Test
  void theBuiltInTableAgreesWithTheSystems() throws IOException {
    Path list = Path.of("/usr/share/zoneinfo/leap-seconds.list");
    assumeTrue(Files.exists(list) || "true".equals(System.getenv("CI")), "tzdata is not installed");
    LeapSeconds system = LeapSeconds.read(list);

    for (LocalDate day = LocalDate.of(1970, 1, 1); day.getYear() < 2026; day = day.plusMonths(1)) {
      Instant utc = day.atStartOfDay().toInstant(ZoneOffset.UTC);
      assertThat(TABLE.taiNanos(utc)).as("%s", day).isEqualTo(system.taiNanos(utc));
    }
  }

  @Test
  void aFileMayAddOrTakeAwayASecond() throws IOException {
    LeapSeconds table =
        read("\uFEFF#@\t4133980800\r\n\r\n3692217600 37 # 2017\r\n4070908800\t38\r\n4102444800 37");

    assertThat(table.expiry()).isEqualTo("2031-01-01T00:00:00Z");
    assertThat(table.formatUtc(table.parseUtc("2029-01-01T00:00:00Z") - SECOND))
        .startsWith("2028-12-31T23:59:60");
    assertThat(table.formatUtc(table.parseUtc("2030-01-01T00:00:00Z") - SECOND))
        .startsWith("2029-12-31T23:59:58");
  }

  @Test
  void aDamagedFileIsRefusedWithItsLine() {
    assertThatIOException()
        .isThrownBy(() -> read("#@ 4133980800\n3692217600 37\n<html>"))
        .withMessageContaining("leap.list line 3");
    assertThatIOException()
        .isThrownBy(() -> read("#@ 4133980800\n3692217600 37\n4070908800 3"))
        .withMessageContaining("line 3: not a step of one second");
    assertThatIOException().isThrownBy(() -> read("3692217600 37")).withMessageContaining("expiry");
  }

  private LeapSeconds read(String text) throws IOException {
    return LeapSeconds.read(Files.writeString(directory.resolve("leap.list"), text));
  }
}
