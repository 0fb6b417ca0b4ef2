/**
 * A board's datagrams come in as they arrived, and go to the ledger in the order in which it sent
 * them.
 */
@NullMarked
package io.ticks.intake.ordering;

import org.jspecify.annotations.NullMarked;
