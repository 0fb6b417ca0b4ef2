/** What is known of an observation, and its report. The stages and their callers share these. */
@NullMarked
package io.ticks.archive.model;

import org.jspecify.annotations.NullMarked;
