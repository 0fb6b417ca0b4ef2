/** Programs to copy from. They use only the supported API, and are not part of it. */
@NullMarked
package io.ticks.examples;

import org.jspecify.annotations.NullMarked;
