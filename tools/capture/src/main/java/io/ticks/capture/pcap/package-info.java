/** A capture's bytes come in; its UDP datagrams go out. */
@NullMarked
package io.ticks.capture.pcap;

import org.jspecify.annotations.NullMarked;
