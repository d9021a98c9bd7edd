"""Relations as text, and the facts about one."""

import json
import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from . import _native, _valued
from ._arguments import count, is_collection, is_ordered, wrong_type
from ._errors import RangeError

#: The limit that files and the command have too.
LARGEST_ARITY = 20_000_000

RelationLike = str | Iterable[str | Iterable[int]] | Mapping[Any, Any]


@dataclass(frozen=True)
class RelationFacts:
    """What kind a relation is. A fact is None if it is undecided or does not apply."""

    #: The number of variables.
    arity: int
    #: The number of tuples, or None from 2**64 on.
    tuples: int | None
    #: It obeys the exchange axiom. The next six facts apply only if it does.
    delta_matroid: bool | None
    #: All tuples have the same parity.
    even: bool | None
    #: All tuples have the same number of ones.
    matroid: bool | None
    #: It has no interference minor, so the engine needs no trials.
    interference_free: bool | None
    #: No two missing tuples are one flip apart.
    co_independent: bool | None
    #: One cover serves all tuples of a parity.
    zebra: bool | None
    #: Every tuple has a cover, so the blossom algorithm applies.
    coverable: bool | None
    #: False proves that no graph realises the relation by perfect matchings.
    pairing_test: bool | None
    #: Flipping every position of a tuple gives a tuple.
    self_complementary: bool | None
    #: The differences of neighbouring positions form an even Δ-matroid.
    dr_even_delta_matroid: bool | None
    #: Why, under the name of each fact that has a witness.
    witnesses: dict[str, str]
    #: Under "zebra" and "coverable", the covers of a small relation.
    covers: dict[str, list[dict[str, list[str]]]]
    #: The differences of neighbouring positions, for a small relation.
    dr: list[str] | None
    #: The perfect matchings of some graph realise it.
    matching_realizable: bool | None = None
    #: The cheapest matchings of some graph give each tuple its cost.
    costs_realizable: bool | None = None


def relation(relation: RelationLike, arity: int | None = None) -> RelationFacts:
    """Says what kind of relation this is, with witnesses.

    Args:
        relation: Text, such as `"001 010 100"`, `"count 0,2..3"`, `"even"`, `"odd"` or
            `"nae"`; a collection of the allowed tuples; or a mapping to their costs.
        arity: The number of variables, unless tuples show it.

    Raises:
        TypeError, ValueError: The relation is malformed, or lacks its arity.
    """
    arity = None if arity is None else count(arity, "arity")
    if arity is not None and arity > LARGEST_ARITY:
        raise RangeError(f"the arity must be at most {LARGEST_ARITY}")
    facts = json.loads(_native.relation_facts(relation_text(relation), arity))
    return RelationFacts(*(facts.get(field.name) for field in fields(RelationFacts)))


def relation_text(relation: Any) -> str:
    """`relation` as an `.ecsp` file writes it."""
    if isinstance(relation, str):
        return relation
    if isinstance(relation, Mapping):
        if any(isinstance(key, numbers.Integral) for key in relation):
            return _valued.text_of(
                relation, lambda key: str(count(key, "a count")), "count "
            )
        return _valued.text_of(relation, _word, "table ")
    if not is_collection(relation):
        raise wrong_type("a relation", "text or a collection of tuples", relation)
    words = [_word(allowed) for allowed in relation]
    if "" in words:
        raise ValueError("a relation's tuple is empty")
    return " ".join(["table", *words])


def _word(allowed: Any) -> str:
    if not (isinstance(allowed, str) or is_ordered(allowed)):
        raise wrong_type("a relation's tuple", "a sequence of 0 and 1", allowed)
    digits = {0: "0", 1: "1", "0": "0", "1": "1"}
    try:
        return "".join(digits[value] for value in allowed)
    except KeyError as error:
        raise ValueError(f"a relation's tuple holds {error}, not 0 or 1") from None
