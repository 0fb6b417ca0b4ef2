/** The topics' names, their records as classes generated from the Avro schemas, and a serde. */
@NullMarked
package io.ticks.schemas;

import org.jspecify.annotations.NullMarked;
