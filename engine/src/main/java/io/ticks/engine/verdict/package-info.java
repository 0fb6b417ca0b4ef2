/** A searched slice comes in; what each camera keeps of it goes out. */
@NullMarked
package io.ticks.engine.verdict;

import org.jspecify.annotations.NullMarked;
