/** Datagrams come in; ordered triggers, progress, status and incidents go out. */
@NullMarked
package io.ticks.intake;

import org.jspecify.annotations.NullMarked;
