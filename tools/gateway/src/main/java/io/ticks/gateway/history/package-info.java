/**
 * Triggers and verdicts come in, in any order and some of them twice. What goes out is each
 * telescope's recent triggers in its camera's order, with the verdict on each.
 */
@NullMarked
package io.ticks.gateway.history;

import org.jspecify.annotations.NullMarked;
