/**
 * An observation's records come in, in any order; tables in order of time go out. It uses no Kafka.
 */
@NullMarked
package io.ticks.archive.export;

import org.jspecify.annotations.NullMarked;
