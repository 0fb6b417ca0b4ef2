/** Measurements, each beside its baseline. Not a supported API. */
@NullMarked
package io.ticks.benchmarks.internal;

import org.jspecify.annotations.NullMarked;
