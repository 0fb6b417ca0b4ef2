/**
 * Datagrams come in, in turn. Segments of triggers go out, and a report of every count that has no
 * trigger.
 */
@NullMarked
package io.ticks.intake.ledger;

import org.jspecify.annotations.NullMarked;
