package io.ticks.conversion;

/** One board's triggers within one run of one task, which its sequence numbers count. */
record StreamId(long session, String receiver, int telescopeId) {}
