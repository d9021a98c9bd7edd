"""Problems from files."""

import itertools
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any, Literal

from . import _edges, _native, _weights
from ._arguments import names_of, wrong_type
from ._constraints import Formula, Instance
from ._errors import warn
from ._graph import Graph
from ._no_edge import Doubts, Forbid, Rule, Zeros, text_of
from ._relation import RelationLike, relation_text

File = str | os.PathLike[str] | IO[bytes] | IO[str]
FILE_OPTIONS = {"format", "encoding", "sheet"}
GRAPH_OPTIONS = {"header", "delimiter", "columns", "bipartite", "weights", "repeats"}
GRAPH_OPTIONS |= {"zeros", "forbid"}
#: Names are fetched in batches, between which Python can handle Ctrl-C.
BATCH = 50_000
#: What Python needs for a name while it reads them.
BYTES_OF_A_NAME = 200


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
    repeats: Literal["sum", "min", "max", "keep"] | None = None,
    zeros: Zeros = None,
    forbid: Forbid = None,
    sheet: str | None = None,
    relation: RelationLike | None = None,
) -> Graph | Instance | Formula:
    """Reads any file that the command reads. What is not given is detected.

    A mesh becomes an `Instance`, for `planar`. Names are integers if they all are, and
    otherwise text. A two-sided graph's vertices are `("left", name)` and
    `("right", name)`. Anything odd about the file is reported as a warning, and what
    matters only for some questions is reported when one of those is asked.

    Args:
        file: A path, or an open file. It may be compressed.
        format: The format's short name, such as "csv" or "cnf".
        encoding: The encoding of the bytes. A file that is open as text needs none.
        header: Whether a table's first row names its columns.
        delimiter: What separates a table's fields.
        columns: The two columns that hold the ends, by name or by number from 1.
        bipartite: Whether the two columns are separate sets of vertices.
        weights: The column or attribute of the weights, or False for none.
        repeats: How the weights of a repeated edge are combined. With "keep",
            parallel edges and loops stay.
        zeros, forbid: As for `Graph`.
        sheet: The name of a workbook's sheet.
        relation: The relation on each face of a mesh, where the default is "nae". With
            one, a CNF file becomes an `Instance` that has it on each clause.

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
        "zeros": zeros,
        "forbid": forbid,
        "sheet": sheet,
        "relation": relation,
    }
    problems = _read(file, options)
    if len(problems) != 1:
        raise ValueError(f"the file holds {len(problems)} graphs; use read_graphs")
    return problems[0]


def read_graphs(file: File, **options: Any) -> list[Graph]:
    """Reads all the graphs of a file, such as one in graph6. The options are `read`'s."""
    for name in options.keys() - GRAPH_OPTIONS - FILE_OPTIONS:
        raise TypeError(f"read_graphs has no option {name!r}")
    problems = _read(file, options)
    graphs = [problem for problem in problems if isinstance(problem, Graph)]
    if len(graphs) != len(problems):
        raise ValueError("the file holds no graph; use read")
    return graphs


@dataclass(frozen=True)
class Source:
    """A file with its options, which can be read again."""

    content: bytes
    path: str | None
    options: dict[str, str]

    @property
    def place(self) -> str:
        """What a message about the file starts with."""
        return f"{self.path}: " if self.path else ""

    def parse(self) -> tuple[str, list[Any], list[str]]:
        """The kind of the problems, the problems, and the warnings."""
        try:
            return _native.read(self.content, self.path, self.options)
        except ValueError as error:
            raise ValueError(f"{self.place}{error}") from None

    def problem(self) -> _native.Problem:
        """The one problem of an instance, a mesh or a formula."""
        problem: _native.Problem = self.parse()[1][0][0]
        return problem

    def with_zeros(self, zeros: Zeros) -> _edges.Edges:
        """The edges of the one graph, under another meaning of zero."""
        source = replace(self, options=self.options | {"zeros": str(zeros)})
        return _edges_of(self, *source.parse()[1][0])


def _read(file: File, options: dict[str, Any]) -> list[Graph | Instance | Formula]:
    given = {name: value for name, value in options.items() if value is not None}
    source = _source(file, dict(_spelled(*option) for option in given.items()))
    kind, entries, oddities = source.parse()
    fitting = {"graph": GRAPH_OPTIONS, "mesh": {"relation"}}.get(kind, set())
    for name in given.keys() - fitting - FILE_OPTIONS:
        raise ValueError(f"{source.place}{name}= does not apply to this {kind}")
    for oddity in oddities:
        warn(source.place + oddity)
    if kind == "graph":
        return [_graph(source, *entry) for entry in entries]
    constraints = (
        object.__new__(Formula) if kind == "formula" else object.__new__(Instance)
    )
    constraints._problem, constraints._recipe = entries[0][0], source.problem
    constraints.variables = names_of(_texts(constraints._problem))
    constraints._is_from_file = True
    return [constraints]


def _source(file: File, options: dict[str, str]) -> Source:
    if isinstance(file, str | os.PathLike):
        return Source(Path(file).read_bytes(), os.fspath(file), options)
    if not hasattr(file, "read"):
        raise wrong_type("file", "a path or an open file", file)
    name, found = getattr(file, "name", None), file.read()
    path = name if isinstance(name, str) else None
    if isinstance(found, str):
        # The text is already decoded, whatever the caller or the text itself says.
        return Source(found.encode(), path, options | {"encoding": "utf-8"})
    return Source(bytes(found), path, options)


def _spelled(name: str, value: Any) -> tuple[str, str]:
    """An option as the native reader takes it."""
    if name == "weights" and value is False:
        return "unweighted", ""
    if name in ("header", "bipartite") and isinstance(value, bool):
        return name, str(value).lower()
    if name == "forbid":
        return name, " ".join(map(text_of, Rule.of(None, value).forbid))
    if name == "relation":
        return name, relation_text(value)
    if name == "columns" and isinstance(value, list | tuple):
        return name, ",".join(map(str, value))
    if name == "delimiter" and value in (" ", "\t"):
        return name, "space" if value == " " else "tab"
    return name, str(value)


def _texts(problem: _native.Problem) -> Iterator[str]:
    """The names of the vertices or the variables."""
    _native.afford(BYTES_OF_A_NAME * problem.name_count())
    for start in range(0, problem.name_count(), BATCH):
        yield from problem.names(start, start + BATCH)


def _graph(source: Source, problem: _native.Problem, details: Any) -> Graph:
    graph = Graph(_edges_of(source, problem, details))
    graph.reading = details[1]
    return graph


def _edges_of(source: Source, problem: _native.Problem, details: Any) -> _edges.Edges:
    (left, _, record), texts = details, _texts(problem)
    if left is None:
        vertices = names_of(texts)
    else:
        vertices = [("left", name) for name in names_of(itertools.islice(texts, left))]
        vertices += [("right", name) for name in names_of(texts)]
    if len({vertex for vertex in vertices}) != len(vertices):
        raise ValueError("two vertices of the file have the same name")
    return _edges.Edges(
        vertices,
        problem.ends(),
        _edges.unnamed(_weights.of_file(problem.weights())),
        doubts=Doubts(record, are_of_file=True),
        with_zeros=source.with_zeros if any(record["zeros"]) else None,
    )
