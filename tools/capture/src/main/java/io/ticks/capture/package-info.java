/** Capture files come in; their boards' datagrams go out. */
@NullMarked
package io.ticks.capture;

import org.jspecify.annotations.NullMarked;
