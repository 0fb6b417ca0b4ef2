/** What the app is told. */
@NullMarked
package io.ticks.coincidence.model;

import org.jspecify.annotations.NullMarked;
