/** An observation's id comes in; its ECSV files or its report go out. */
@NullMarked
package io.ticks.archive;

import org.jspecify.annotations.NullMarked;
