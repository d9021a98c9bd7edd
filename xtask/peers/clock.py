"""The clock and the output that the Python peers share."""

import json
import signal
import time
from collections.abc import Callable


def report(solve: Callable[[], bool | int], limit: int) -> None:
    """Times `solve` and prints its answer with the JSON keys that edgecsp uses.

    The answer is whether there is a solution, or else the optimal value.
    SIGALRM ends the process when the clock reaches `limit` seconds.
    """
    signal.alarm(limit)
    start = time.perf_counter()
    answer = solve()
    keys: dict[str, object] = {"seconds": {"solve": time.perf_counter() - start}}
    signal.alarm(0)
    if isinstance(answer, bool):
        keys["status"] = "sat" if answer else "unsat"
    else:
        keys["objective"] = {"value": answer}
    print(json.dumps(keys))
