/** The {@code observe} command: flags come in, and records go to the observations topic. */
@NullMarked
package io.ticks.cli.internal.observe;

import org.jspecify.annotations.NullMarked;
