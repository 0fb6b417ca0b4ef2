#!/usr/bin/python3
"""Plots the events and triggers that `ticks export` has written.

On Debian: apt install python3-astropy python3-matplotlib
"""

import argparse
from pathlib import Path

import numpy as np
from astropy.table import Table
from matplotlib.figure import Figure


def seconds_since_start(table, prefix):
    # Subtract while they are integers: a float cannot hold nanoseconds since 1970.
    seconds = table[f"{prefix}_s"].astype(np.int64) - table.meta["start_time_s"]
    quarters = table[f"{prefix}_qns"].astype(np.int64) - table.meta["start_time_qns"]
    return np.asarray(seconds + quarters / 4e9)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="the export's --out")
    parser.add_argument("picture", help="the file to write, such as plot.png")
    args = parser.parse_args()

    events = Table.read(args.folder / "events.ecsv")
    triggers = Table.read(args.folder / "triggers.ecsv")
    showers = events[events["trigger_type"] == 1]
    for warning in events.meta["warnings"]:
        print(warning)
    print(f"{len(showers)} coincidences of {len(events)} events; {len(triggers)} triggers")

    figure = Figure(figsize=(11, 4), layout="constrained")
    figure.suptitle(f"Observation {events.meta['obs_id']}")
    rates, sizes = figure.subplots(1, 2, width_ratios=[2, 1])
    edges, width = np.linspace(0, max(events.meta["elapsed_ns"], 1) / 1e9, 41, retstep=True)
    times = seconds_since_start(triggers, "trigger_time")
    for tel_id in np.unique(triggers["tel_id"]):
        counts, _ = np.histogram(times[triggers["tel_id"] == tel_id], edges)
        rates.stairs(counts / width, edges, label=f"telescope {tel_id}")
    counts, _ = np.histogram(seconds_since_start(showers, "event_time"), edges)
    rates.stairs(counts / width, edges, label="coincidences", color="black")
    rates.set(xlabel="seconds since the start", ylabel="rate (Hz)")
    rates.legend(loc="lower center", ncols=5, fontsize="small")

    multiplicities = [len(tel_ids) for tel_ids in showers["tel_ids_with_trigger"]]
    sizes.bar(*np.unique(multiplicities, return_counts=True))
    sizes.locator_params(integer=True)
    sizes.set(xlabel="telescopes", ylabel="coincidences")
    figure.savefig(args.picture)


if __name__ == "__main__":
    main()
