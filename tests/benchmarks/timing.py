"""What the benchmarks share."""

import os
import statistics
import tempfile
import time

# A benchmark's window must not leave its edits for the user's own to recover.
_STATE = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
os.environ["WORKBENCH_STATE"] = _STATE.name


def median_seconds(*works, repeats=15):
    """The median time of each. They take turns, so that a busy moment slows them all alike."""
    times = [[] for _ in works]
    for turn in range(repeats + 1):
        for work, own in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            own += [time.perf_counter() - start] * (turn > 0)
    return [statistics.median(own) for own in times]


def print_table(heading, rows):
    for row in (heading, ["---"] * len(heading), *rows):
        print(f"| {' | '.join(row)} |")
