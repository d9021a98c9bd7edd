"""A plugin for NetworkX's own tests, which counts the calls of the backend's functions."""

import functools
import json
import os
from collections import Counter
from pathlib import Path

from edgecsp._networkx import FUNCTIONS, functions

calls = Counter()


def counted(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        calls[function.__name__] += 1
        return function(*args, **kwargs)

    return wrapper


def pytest_configure():
    for name in FUNCTIONS:
        setattr(functions, name, counted(getattr(functions, name)))


def pytest_terminal_summary(terminalreporter):
    failed = terminalreporter.stats.get("xfailed", [])
    report = {"calls": calls, "xfailed": [test.location[2] for test in failed]}
    terminalreporter.write_line(f"calls of edgecsp: {dict(calls)}")
    Path(os.environ["EDGECSP_REPORT"]).write_text(json.dumps(report))
