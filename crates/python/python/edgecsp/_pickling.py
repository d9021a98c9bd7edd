"""How the native objects that answers and graphs hold are pickled and copied."""

import copyreg
from collections.abc import Callable
from typing import Any

from . import _native

#: The methods of a native answer that take no argument.
FINDINGS = (
    "barrier",
    "certificate",
    "conflicts",
    "counted",
    "ends",
    "inconsistent",
    "is_certified",
    "kuratowski_edges",
    "left_over",
    "method",
    "paid",
    "score",
    "status",
    "values",
)


class Recording:
    """Stands in for a native answer that was pickled, and repeats what it found."""

    def __init__(self, findings: dict[str, Any]) -> None:
        self._findings = findings

    def __getattr__(self, name: str) -> Callable[[], Any]:
        if name not in FINDINGS:
            raise AttributeError(name)
        return lambda: self._findings[name]


def without(state: dict[str, Any], *names: str) -> dict[str, Any]:
    """An object's attributes, but for those that it can make again."""
    return {name: value for name, value in state.items() if name not in names}


def _reduce_answer(answer: _native.Answer) -> tuple[Any, ...]:
    return Recording, ({name: getattr(answer, name)() for name in FINDINGS},)


def _reduce_weights(weights: _native.Weights) -> tuple[Any, ...]:
    return _native.Weights, (weights.exact(None), *weights.unit())


copyreg.pickle(_native.Answer, _reduce_answer)
copyreg.pickle(_native.Weights, _reduce_weights)
