/** What all commands share: errors, signals and standard output. */
@NullMarked
package io.ticks.cli.internal;

import org.jspecify.annotations.NullMarked;
