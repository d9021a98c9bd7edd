"""Threads, signals, time limits, forks, imports and the manual."""

import _thread
import doctest
import itertools
import random
import subprocess
import sys
import threading
from pathlib import Path

import edgecsp
import pytest
from edgecsp import _native

PACKAGE = Path(__file__).parents[1]


def hard_formula():
    """Random clauses at the threshold, far too many for the SAT solver."""
    rng = random.Random(1)
    scopes = (rng.sample(range(1, 1001), 3) for _ in range(4400))
    return edgecsp.Formula([[rng.choice([-v, v]) for v in scope] for scope in scopes])


def run(program):
    command = [sys.executable, "-c", program]
    return subprocess.run(
        command, capture_output=True, text=True, timeout=120, check=True
    )


def test_a_time_limit_gives_unknown():
    answer = edgecsp.solve(hard_formula(), time_limit=0.05)
    assert answer.status == "unknown" and "time limit" in answer.reason
    for limit, error in (-1, ValueError), (float("nan"), ValueError), ("1", TypeError):
        with pytest.raises(error, match="time_limit"):
            edgecsp.matching([], time_limit=limit)
    assert edgecsp.matching([(0, 1)], time_limit=float("inf"))


def test_another_thread_solves_meanwhile_and_ctrl_c_interrupts():
    formula, answers = hard_formula(), []

    def meanwhile():
        answers.append(edgecsp.matching([(0, 1)]).edges)
        _thread.interrupt_main()

    timer = threading.Timer(0.3, meanwhile)
    # With no time limit, only the interrupt can end this call.
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        edgecsp.solve(formula)
    assert answers == [[(0, 1)]]
    assert edgecsp.matching([(0, 1)])


@pytest.mark.skipif(sys.platform == "win32", reason="there is no fork")
def test_a_forked_child_can_solve():
    program = """
import edgecsp, multiprocessing
def size(n): return len(edgecsp.matching([(v, v + 1) for v in range(n)]))
size(9)
with multiprocessing.get_context("fork").Pool(1) as pool: print(pool.map(size, [3, 5]))
"""
    assert run(program).stdout == "[2, 3]\n"


def test_a_panic_becomes_an_ordinary_exception(capfd):
    # No public function passes too few labels.
    answer = edgecsp.matching([(0, 1)])._native
    with pytest.raises(edgecsp.InternalError, match="out of bounds"):
        answer.render("svg", [])
    with pytest.raises(edgecsp.InternalError):
        _native.Problem.instance(1, [], [(0, [1])])
    assert capfd.readouterr().err == ""


def test_no_other_library_is_imported():
    program = """
import edgecsp, sys
edgecsp.matching([(0, 1, 0.5)]).to_svg()
print({"networkx", "numpy", "pandas", "scipy"} & sys.modules.keys())
"""
    assert run(program).stdout == "set()\n"


def test_every_public_name_has_a_docstring():
    public = [getattr(edgecsp, name) for name in edgecsp.__all__ if name[0] != "_"]
    members = [vars(item).items() for item in public if isinstance(item, type)]
    public += [m for name, m in itertools.chain(*members) if name[0] != "_" and m]
    assert [item for item in public if not item.__doc__] == []
    assert doctest.testmod(edgecsp) == (0, 3)


@pytest.mark.parametrize("page", ["README.md", "../../docs/python.md"])
def test_the_manual_runs(page, monkeypatch):
    monkeypatch.chdir(PACKAGE.parents[1])
    text = (PACKAGE / page).read_text(encoding="utf-8").replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert failed == 0 and attempted > 0
