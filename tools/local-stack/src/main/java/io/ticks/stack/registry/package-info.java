/** A schema registry that keeps its schemas in one file. */
@NullMarked
package io.ticks.stack.registry;

import org.jspecify.annotations.NullMarked;
