/** An observation's records come in, in any order; its report goes out. It uses no Kafka. */
@NullMarked
package io.ticks.archive.tally;

import org.jspecify.annotations.NullMarked;
