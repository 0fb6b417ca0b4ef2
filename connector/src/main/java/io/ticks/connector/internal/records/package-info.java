/** What the intake gives becomes source records and their offsets. Not a supported API. */
@NullMarked
package io.ticks.connector.internal.records;

import org.jspecify.annotations.NullMarked;
