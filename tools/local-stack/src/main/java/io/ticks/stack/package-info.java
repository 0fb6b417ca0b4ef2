/**
 * An array and settings come in; a broker, a registry, a worker, the app and the page run on this
 * host.
 */
@NullMarked
package io.ticks.stack;

import org.jspecify.annotations.NullMarked;
