/** Types that the serde and its callers share. */
@NullMarked
package io.ticks.schemas.model;

import org.jspecify.annotations.NullMarked;
