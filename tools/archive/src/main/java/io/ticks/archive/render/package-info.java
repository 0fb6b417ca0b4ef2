/** A report comes in; text, JSON or an HTML page goes out. */
@NullMarked
package io.ticks.archive.render;

import org.jspecify.annotations.NullMarked;
