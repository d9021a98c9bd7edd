"""The clock and the output that the Python peers share."""

import json
import signal
import time
from collections.abc import Callable


def report(solve: Callable[[], bool], limit: int) -> None:
    """Times `solve` and prints its answer with the JSON keys that edgecsp uses.

    SIGALRM ends the process when the clock reaches `limit` seconds.
    """
    signal.alarm(limit)
    start = time.perf_counter()
    satisfiable = solve()
    seconds = time.perf_counter() - start
    signal.alarm(0)
    status = "sat" if satisfiable else "unsat"
    print(json.dumps({"status": status, "seconds": {"solve": seconds}}))
