/** A cluster's address comes in; its topics' records and its connector's configuration go out. */
@NullMarked
package io.ticks.client;

import org.jspecify.annotations.NullMarked;
