"""Two searches side by side, with a result that does not depend on which is quicker."""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from typing import TypeAlias

from nx_lpig.core.deadline import Share
from nx_lpig.core.incumbent import Incumbent

Search: TypeAlias = Callable[[Incumbent], None]

_POLL_SECONDS = 0.05


def run_side_by_side(searches: list[Search], best: Incumbent, in_threads: bool) -> list[Incumbent]:
    """Each search gets a copy of `best`, and what they find is then offered in their order.

    The caller's thread only waits, so that it alone reports progress, and sees Ctrl-C at once.
    """
    deadline = Share(best.deadline, 1)
    copies = [Incumbent(best.floor, deadline).resume(best) for _ in searches]

    def run(search: Search, copy: Incumbent) -> None:
        copy.cutoff = best.cutoff
        with deadline.cutting_short():
            search(copy)

    def is_decided() -> bool:
        return copies[0].is_settled or any(copy.bound < best.cutoff for copy in copies)

    if in_threads:
        with ThreadPoolExecutor(len(searches)) as pool:
            try:
                waiting = jobs = {pool.submit(run, *pair) for pair in zip(searches, copies)}
                while waiting and not is_decided():
                    done, waiting = wait(waiting, _POLL_SECONDS, FIRST_COMPLETED)
                    for job in done:
                        job.result()
                    best.report()
            finally:
                deadline.cancel()
        for job in jobs:
            job.result()
    else:
        for search, copy in zip(searches, copies):
            if not is_decided():
                run(search, copy)
    for copy in copies:
        best.resume(copy)
    return copies
