/** What an engine and its caller exchange. */
@NullMarked
package io.ticks.engine.model;

import org.jspecify.annotations.NullMarked;
