/** Commands and SNMP requests come in on an emulated board's ports; its answers go out. */
@NullMarked
package io.ticks.simulator.control;

import org.jspecify.annotations.NullMarked;
