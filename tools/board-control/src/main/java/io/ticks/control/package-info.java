/**
 * An operator's requests come in; command words go out to boards, and their SNMP values come back.
 */
@NullMarked
package io.ticks.control;

import org.jspecify.annotations.NullMarked;
