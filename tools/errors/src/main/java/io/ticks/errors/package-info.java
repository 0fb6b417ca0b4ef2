/** The two ways in which a tool fails, wrong input or a job not done, and their one-line text. */
@NullMarked
package io.ticks.errors;

import org.jspecify.annotations.NullMarked;
