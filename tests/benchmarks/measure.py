"""Clocks, memory readings, and the rows that report them."""

import gc
import multiprocessing
import subprocess
import sys
import time
import timeit

import nx_lpig

RATIO_COLUMNS = ["Job", "Time", "Against", "Result"]


def clock(job, *args, **kwargs):
    """The seconds of one call, without those of freeing its result."""
    gc.collect()
    start = time.perf_counter()
    result = job(*args, **kwargs)
    elapsed = time.perf_counter() - start
    del result
    return elapsed


def best_of(repeats, *timers):
    """The least reading of each timer. They take turns, so a slow spell hits them all."""
    return [min(readings) for readings in zip(*([t() for t in timers] for _ in range(repeats)))]


def warm_clock(job):
    """The least of many calls in a row, for a job so short that a collection would distort it."""
    return min(timeit.repeat(job, number=1, repeat=20))


def path_seconds(pairs, weights=None, closed=None, **options):
    """The seconds from pairs, and a list of weights, to a path."""

    def job():
        graph = nx_lpig.IntervalGraph(pairs, closed=closed)
        return nx_lpig.longest_path(graph, node_weight=weights, **options)

    return clock(job)


def against_sorting(pairs, weights=None, repeats=3, **options):
    return best_of(
        repeats, lambda: path_seconds(pairs, weights, **options), lambda: clock(sorted, pairs)
    )


def capped(seconds, job):
    """The result of `job()` in a forked process, or None if it runs out of time."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=lambda: sender.send(job()))
    child.start()
    sender.close()  # so that a crash ends the wait with EOFError
    try:
        return receiver.recv() if receiver.poll(seconds) else None
    finally:
        child.kill()
        child.join()


def peak_megabytes(program):
    """The peak resident memory of a fresh interpreter that runs `program`. Linux only."""
    # getrusage would count the memory of this process, which the child starts as a copy of.
    report = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    command = [sys.executable, "-c", f"{program}\n{report}"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    return int(result.stdout.split()[-1]) * 1024 / 1e6


def figure(value):
    return f"{value:,.0f}" if value >= 99.5 else f"{float(f'{value:.2g}'):g}"


def duration(seconds):
    return f"{figure(seconds)} s" if seconds >= 0.9995 else f"{figure(1000 * seconds)} ms"


def against(job, ours, theirs, baseline):
    return job, duration(ours), baseline, f"{figure(ours / theirs)} ×"


def faster(job, ours, theirs, baseline):
    return job, duration(ours), baseline, f"{figure(theirs / ours)} × faster"


def amount(job, value, unit):
    return job, "", "", f"{figure(value)} {unit}"
