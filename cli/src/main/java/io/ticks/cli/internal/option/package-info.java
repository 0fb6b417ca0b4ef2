/** Options and value types that several commands take. */
@NullMarked
package io.ticks.cli.internal.option;

import org.jspecify.annotations.NullMarked;
