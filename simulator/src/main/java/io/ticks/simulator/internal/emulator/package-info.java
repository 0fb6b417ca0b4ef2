/** The network face of simulated boards: commands and SNMP. Not part of the supported API. */
@NullMarked
package io.ticks.simulator.internal.emulator;

import org.jspecify.annotations.NullMarked;
