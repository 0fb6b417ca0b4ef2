/** The local stack's schema registry: the Avro part of Confluent's REST API. */
@NullMarked
package io.ticks.cli.internal.registry;

import org.jspecify.annotations.NullMarked;
