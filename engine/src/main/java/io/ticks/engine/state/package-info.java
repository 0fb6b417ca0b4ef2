/** What the stages keep in the store, so that a backlog takes no heap and a successor can go on. */
@NullMarked
package io.ticks.engine.state;

import org.jspecify.annotations.NullMarked;
