/** Sockets are drained into a bounded buffer of datagrams. Not a supported API. */
@NullMarked
package io.ticks.connector.internal.udp;

import org.jspecify.annotations.NullMarked;
