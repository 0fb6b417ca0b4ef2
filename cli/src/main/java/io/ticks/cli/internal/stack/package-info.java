/** The local stack: a real broker and worker, the registry and the app, on loopback. */
@NullMarked
package io.ticks.cli.internal.stack;

import org.jspecify.annotations.NullMarked;
