/**
 * Makes a stopped broker's logs agree with each other again, after a power cut has taken a
 * different amount from the end of each.
 */
@NullMarked
package io.ticks.stack.repair;

import org.jspecify.annotations.NullMarked;
