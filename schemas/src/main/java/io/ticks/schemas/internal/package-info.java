/** Text forms that the connector writes into records and the engine reads. Not a supported API. */
@NullMarked
package io.ticks.schemas.internal;

import org.jspecify.annotations.NullMarked;
