/** The commands that run the local stack: serve and demo. */
@NullMarked
package io.ticks.cli.internal.stack;

import org.jspecify.annotations.NullMarked;
