/** What an intake and its caller exchange. */
@NullMarked
package io.ticks.intake.model;

import org.jspecify.annotations.NullMarked;
