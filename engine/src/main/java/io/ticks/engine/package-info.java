/**
 * The log, pointings and observations come in; coincidences, verdicts, summaries and incidents go
 * out.
 */
@NullMarked
package io.ticks.engine;

import org.jspecify.annotations.NullMarked;
