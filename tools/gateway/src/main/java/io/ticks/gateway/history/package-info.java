/**
 * Triggers and verdicts come in, in any order and some of them twice. What goes out is each
 * telescope's recent triggers in its camera's order, with the verdict on each.
 *
 * <p>Each missing counter has an empty row. A late trigger or a second receiver's fills its row,
 * and a repeated one finds it taken. A camera's connection is a position in that history.
 */
@NullMarked
package io.ticks.gateway.history;

import org.jspecify.annotations.NullMarked;
