/** The commands that operate real boards, and run emulated ones. */
@NullMarked
package io.ticks.cli.internal.board;

import org.jspecify.annotations.NullMarked;
