"""Exact matchings, factors, planar cuts and edge CSPs, with checked proofs.

>>> import edgecsp
>>> answer = edgecsp.matching([("a", "b", 2), ("b", "c", 5), ("c", "d", 2)])
>>> answer.edges, answer.value, answer.is_certified
([('b', 'c')], 5, True)
"""

from ._answer import Answer, Conflict
from ._constraints import Formula, Instance, Not
from ._errors import CertificateError, InternalError, RangeError
from ._files import read, read_graphs
from ._graph import Graph
from ._native import __version__
from ._pairing import LeftOver, Pairing
from ._pairs import assign, linear_sum_assignment, pair
from ._relation import RelationFacts, relation
from ._solutions import Assignment, Barrier, Cut, Subgraph
from ._solve import planar, solve
from ._solve_graphs import Planarity, cut, factor, matching, planarity
from ._verify import Proof, verify

__all__ = [
    "Answer",
    "Assignment",
    "Barrier",
    "CertificateError",
    "Conflict",
    "Cut",
    "Formula",
    "Graph",
    "Instance",
    "InternalError",
    "LeftOver",
    "Not",
    "Pairing",
    "Planarity",
    "Proof",
    "RangeError",
    "RelationFacts",
    "Subgraph",
    "__version__",
    "assign",
    "cut",
    "factor",
    "linear_sum_assignment",
    "matching",
    "pair",
    "planar",
    "planarity",
    "read",
    "read_graphs",
    "relation",
    "solve",
    "verify",
]
