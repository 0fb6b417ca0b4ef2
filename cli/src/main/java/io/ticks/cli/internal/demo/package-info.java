/** The demo: simulated or replayed boards through the local stack, checked against the truth. */
@NullMarked
package io.ticks.cli.internal.demo;

import org.jspecify.annotations.NullMarked;
