#!/usr/bin/python3
"""Unpacks the records of ticks.intake or ticks.verdict-batches that consume.py prints.

    ./consume.py ticks.intake | ./unpack.py

It prints each trigger or verdict as a JSON line, and follows docs/topics.md. It passes on repeats.
"""

import json
import sys

REASONS = ["coincidence", "partner", "muon", "unknown", "calibration", "single_pe", "software",
           "pedestal", "slow_control", "sample"]


def numbers(packed):
    """Avro's variable-length zig-zag numbers."""
    value = shift = 0
    for byte in bytes.fromhex(packed):
        value |= (byte & 0x7F) << shift
        shift += 7
        if byte < 0x80:
            yield (value >> 1) ^ -(value & 1)
            value = shift = 0


def triggers(record, segment):
    read = numbers(segment["packed"]).__next__
    stamp = segment["first_tai_seconds"] * 10**9 + segment["first_nanoseconds"]
    readout = busies = pps = clock = bunch = spi = doubts = 0
    for sequence in range(segment["end_sequence"] - segment["triggers"], segment["end_sequence"]):
        step, flags = read(), read()
        stamp += step
        busy = flags & 1
        busies += busy
        readout += 1 - busy
        clock += (step // 100 if step >= 0 else -(-step // 100)) + (1 if flags & 2 else 0)
        if flags & 4:
            clock += read()
        if flags & 8:
            bunch += read()
        if flags & 16:
            spi = read()
        if flags & 32:
            readout += read()
            busies += read()
            pps, doubts = read(), read()
        yield {
            "telescope_id": segment["telescope_id"], "tai_seconds": stamp // 10**9,
            "nanoseconds": stamp % 10**9, "time_valid": not doubts & 1, "busy": bool(busy),
            "readout_counter": readout % 2**32, "busy_counter": busies % 2**32,
            "pps_counter": pps, "clock_counter": clock % 2**32, "bunch_counter": bunch % 2**32,
            "spi": spi, "second_uncertain": bool(doubts & 2), "session": record["session"],
            "sequence": sequence, "receiver": record["receiver"],
        }


def verdict(batched):
    read = numbers(batched.pop("keep")).__next__
    ids_per_ns = batched.pop("event_ids_per_ns")
    counter = batched["first_readout_counter"] - 1
    last_coincidence = 0
    keep = []
    for _ in range(batched.pop("keep_count")):
        head = read()
        if head & 3 == 3:
            reason, skipped, step = REASONS[head >> 2], read(), read()
        else:
            reason, skipped, step = "coincidence", head & 3, (head >> 2) * ids_per_ns
        counter += 1 + skipped
        event_id = last_coincidence + step
        if reason == "coincidence":
            last_coincidence = event_id
        keep.append({"readout_counter": counter, "reason": reason, "event_id": event_id})
    return {**batched, "keep_all": batched["keep_all_reason"] != "", "keep": keep}


def main():
    for line in sys.stdin:
        record = json.loads(line)
        for segment in record.get("segments", []):
            for trigger in triggers(record, segment):
                print(json.dumps(trigger))
        for batched in record.get("verdicts", []):
            print(json.dumps(verdict(batched)))
        sys.stdout.flush()


if __name__ == "__main__":
    main()
