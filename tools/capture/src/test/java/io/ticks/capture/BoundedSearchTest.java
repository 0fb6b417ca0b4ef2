package io.ticks.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.OfflineResults;
import io.ticks.engine.SortedSearch;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.engine.model.Rule;
import io.ticks.errors.FailureException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BoundedSearchTest {
  /** Searches 0.2 s of two telescopes at 2.5 MHz in all, as if in 64 MiB. */
  private static long coincidences(long windowNanos) {
    Inet4Address address = (Inet4Address) InetAddress.getLoopbackAddress();
    TelescopeArray array =
        new TelescopeArray(List.of(Telescope.of(1, address, 1), Telescope.of(2, address, 2)));
    OfflineResults results = new OfflineResults(found -> {}, incident -> {});
    Rule rule = new Rule(windowNanos, 2, Map.of(), Set.of(), null);
    BoundedSearch search = new BoundedSearch(new SortedSearch(array, rule, results), 64 << 20);
    for (long i = 0; i < 500_000; i++) {
      long nanos = 1_800_000_000_000_000_000L + i / 2 * 800;
      search.add(1 + (int) (i % 2), new OfflineTrigger(nanos, true, false, i / 2, 0, 0));
    }
    search.finish();
    return results.coincidenceCount();
  }

  @Test
  void denseTriggersFitWithANarrowWindowAndAreRefusedWithAWideOne() {
    assertThat(coincidences(400)).isEqualTo(250_000);
    assertThatThrownBy(() -> coincidences(10_000_000))
        .isInstanceOf(FailureException.class)
        .hasMessageContainingAll("64 MiB", "--window", "-Xmx512m");
  }
}
