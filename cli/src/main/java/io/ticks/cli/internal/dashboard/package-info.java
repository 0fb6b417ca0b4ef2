/** The operator's live page, and the same data as JSON. */
@NullMarked
package io.ticks.cli.internal.dashboard;

import org.jspecify.annotations.NullMarked;
