package io.ticks.simulator.sky;

import io.ticks.array.Telescope;
import java.util.Arrays;
import java.util.Locale;

/** How a type of telescope sees air showers. The rates are those of CTAO's own simulation. */
enum TelescopeType {
  LST(3700, 170, 450),
  MST(4100, 190, 500),
  SST(350, 220, 650);

  final double showerHz;

  /** At this distance from a shower's core, it sees a quarter as many showers as at the core. */
  final double poolMetres;

  /** The images of showers from further away miss its camera. */
  final double reachMetres;

  TelescopeType(double showerHz, double poolMetres, double reachMetres) {
    this.showerHz = showerHz;
    this.poolMetres = poolMetres;
    this.reachMetres = reachMetres;
  }

  /** One of no known type counts as an MST. */
  static TelescopeType of(Telescope telescope) {
    String type = telescope.type().toUpperCase(Locale.ROOT);
    return Arrays.stream(values()).filter(t -> type.startsWith(t.name())).findAny().orElse(MST);
  }

  /** The share of the showers that it sees at their core which it still sees this far away. */
  double falloff(double squareMetres) {
    double base = 1 + squareMetres / (poolMetres * poolMetres);
    return squareMetres > reachMetres * reachMetres ? 0 : 1 / (base * base);
  }

  /** The falloff, summed over the ground. */
  double areaSquareMetres() {
    return Math.PI * poolMetres * poolMetres * shareWithinReach();
  }

  /** The distance within which it sees this share of its showers. */
  double distanceMetres(double share) {
    double within = share * shareWithinReach();
    return poolMetres * Math.sqrt(within / (1 - within));
  }

  private double shareWithinReach() {
    return 1 - 1 / (1 + reachMetres * reachMetres / (poolMetres * poolMetres));
  }
}
