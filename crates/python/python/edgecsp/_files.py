"""Problems from files."""

import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any, Literal

from . import _edges, _native, _weights
from ._arguments import wrong_type
from ._constraints import Formula, Instance
from ._graph import Graph
from ._relation import RelationLike, relation_text

File = str | os.PathLike[str] | IO[bytes] | IO[str]
GRAPH_OPTIONS = {"header", "delimiter", "columns", "bipartite", "weights", "repeats"}


def read(
    file: File,
    *,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    bipartite: bool | None = None,
    weights: str | Literal[False] | None = None,
    repeats: Literal["sum", "min", "max"] | None = None,
    relation: RelationLike | None = None,
) -> Graph | Instance | Formula:
    """Reads any file that the command reads. What is not given is detected.

    A mesh becomes an `Instance`, for `planar`. Names are integers if they all are, and
    otherwise text. A two-sided graph's vertices are `("left", name)` and
    `("right", name)`. Anything odd about the file is reported as a warning.

    Args:
        file: A path, or an open file. It may be compressed.
        format: The format's short name, such as "csv" or "cnf".
        encoding: The encoding of the text.
        header: Whether a table's first row names its columns.
        delimiter: What separates a table's fields.
        columns: The two columns that hold the ends, by name or by number from 1.
        bipartite: Whether the two columns are separate sets of vertices.
        weights: The column or attribute of the weights, or False for none.
        repeats: How the weights of a repeated edge are combined.
        relation: The relation on each face of a mesh. The default is "nae".

    Raises:
        OSError: The file cannot be opened.
        ValueError: The file is malformed, or holds no graph or several.
    """
    options = {
        "format": format,
        "encoding": encoding,
        "header": header,
        "delimiter": delimiter,
        "columns": columns,
        "bipartite": bipartite,
        "weights": weights,
        "repeats": repeats,
        "relation": relation,
    }
    problems = _read(file, options)
    if len(problems) != 1:
        raise ValueError(f"the file holds {len(problems)} graphs; use read_graphs")
    return problems[0]


def read_graphs(file: File, **options: Any) -> list[Graph]:
    """Reads all the graphs of a file, such as one in graph6. The options are `read`'s."""
    for name in options.keys() - GRAPH_OPTIONS - {"format", "encoding"}:
        raise TypeError(f"read_graphs has no option {name!r}")
    problems = _read(file, options)
    graphs = [problem for problem in problems if isinstance(problem, Graph)]
    if len(graphs) != len(problems):
        raise ValueError("the file holds no graph; use read")
    return graphs


def _read(file: File, options: dict[str, Any]) -> list[Graph | Instance | Formula]:
    given = {name: value for name, value in options.items() if value is not None}
    texts = dict(_spelled(name, value) for name, value in given.items())
    path: str | None
    if isinstance(file, str | os.PathLike):
        path, content = os.fspath(file), Path(file).read_bytes()
    elif hasattr(file, "read"):
        name, found = getattr(file, "name", None), file.read()
        path = name if isinstance(name, str) else None
        content = found.encode() if isinstance(found, str) else found
    else:
        raise wrong_type("file", "a path or an open file", file)
    place = f"{path}: " if path else ""
    try:
        kind, entries, oddities = _native.read(content, path, texts)
    except ValueError as error:
        raise ValueError(f"{place}{error}") from None
    fitting = {"graph": GRAPH_OPTIONS, "mesh": {"relation"}}.get(kind, set())
    for name in given.keys() - fitting - {"format", "encoding"}:
        raise ValueError(f"{place}{name}= does not apply to this {kind}")
    for oddity in oddities:
        warnings.warn(place + oddity, stacklevel=3)
    if kind == "graph":
        return [_graph(*entry) for entry in entries]
    return [_constraints(entries[0][0], Formula if kind == "formula" else Instance)]


def _spelled(name: str, value: Any) -> tuple[str, str]:
    """An option as the native reader takes it."""
    if name == "weights" and value is False:
        return "unweighted", ""
    if name in ("header", "bipartite") and isinstance(value, bool):
        return name, str(value).lower()
    if name == "relation":
        return name, relation_text(value)
    if name == "columns" and isinstance(value, list | tuple):
        return name, ",".join(map(str, value))
    if name == "delimiter" and value in (" ", "\t"):
        return name, "space" if value == " " else "tab"
    return name, str(value)


def _names(texts: list[str]) -> list[Any]:
    is_integer = re.compile("0|-?[1-9][0-9]{0,30}").fullmatch
    return list(map(int, texts)) if all(map(is_integer, texts)) else texts


def _graph(problem: _native.Problem, left: int | None, reading: str | None) -> Graph:
    texts = problem.names()
    if left is None:
        vertices = _names(texts)
    else:
        vertices = [("left", name) for name in _names(texts[:left])]
        vertices += [("right", name) for name in _names(texts[left:])]
    if len(set(vertices)) != len(vertices):
        raise ValueError("two vertices of the file have the same name")
    weights = _edges.unnamed(_weights.of_file(problem.weights()))
    graph = Graph(_edges.Edges(vertices, problem.ends(), weights))
    graph.reading = reading
    return graph


def _constraints(
    problem: _native.Problem, kind: type[Instance | Formula]
) -> Instance | Formula:
    used = problem.names()
    names = _names(used + problem.unused_names())
    constraints = object.__new__(kind)
    constraints.variables, constraints._unused = names[: len(used)], names[len(used) :]
    constraints._problem, constraints._is_from_file = problem, True
    return constraints
