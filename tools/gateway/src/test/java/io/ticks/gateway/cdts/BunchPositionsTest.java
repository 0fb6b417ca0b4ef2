package io.ticks.gateway.cdts;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BunchPositionsTest {
  @Test
  void eachBoardsCountCarriesOnFromTheCommittedText() {
    BunchPositions before = new BunchPositions("set by another tool");
    assertThat(before.next(1, 4_000_000_000L)).isZero();
    assertThat(before.next(2, 7)).isZero();
    assertThat(before.next(1, 4_000_000_000L)).isEqualTo(1);

    BunchPositions after = new BunchPositions(before.toString());
    assertThat(after.next(1, 4_000_000_000L)).isEqualTo(2);
    assertThat(after.next(2, 8)).isZero();
  }

  @Test
  void theTextFitsABrokersLimit() {
    BunchPositions positions = new BunchPositions("");
    for (int id = 1; id <= 1000; id++) {
      positions.next(id, 4_000_000_000L);
    }
    assertThat(positions.toString().length()).isLessThanOrEqualTo(4096);
  }
}
