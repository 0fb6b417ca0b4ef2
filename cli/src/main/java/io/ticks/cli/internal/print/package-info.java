/** Prints records as a table, CSV or JSON lines. */
@NullMarked
package io.ticks.cli.internal.print;

import org.jspecify.annotations.NullMarked;
