"""What changed in loads and verdicts between two results."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence

from .._language import Translate
from .._report.explain import one_line
from .._result import ElementResult, Result
from .._write.property_sets import basis_set, element_sets
from .records import Subject
from .values import Values, changes, values_of

Pair = tuple[ElementResult, ElementResult]

_WORST_FIRST = ("fail", "not-checked", "none", "not-applicable", "pass")
_KEYS: tuple[Callable[[ElementResult], Hashable], ...] = (
    lambda e: e.global_id,
    lambda e: (e.global_id, e.name),  # where a GlobalId repeats
    lambda e: (e.global_id, e.id),
    lambda e: e.name and (e.ifc_class, e.name, e.storey),  # some exporters make new GlobalIds every time
)


def differences(old: Result, new: Result, tolerance: float, say: Translate) -> list[str]:
    """Lines to read; none if nothing changed."""
    pairs, removed, added = _matched(old.elements, new.elements)
    pairs.sort(key=lambda pair: _WORST_FIRST.index(_status(pair[1])))
    sections = {
        "Basis": [str(change) for change in changes(_basis(old), _basis(new), 0)] + list(_settings(old, new)),
        "Total loads, kN": [str(change) for change in changes(_totals(old, say), _totals(new, say), tolerance)],
        "Verdicts": [
            f"{Subject.of(after)}: {_verdict(before, say)} -> {_verdict(after, say)}"
            for before, after in pairs
            if _status(before) != _status(after)
        ],
        "Added": [f"{Subject.of(element)}: {_verdict(element, say)}" for element in added],
        "Removed": [f"{Subject.of(element)}: {_verdict(element, say)}" for element in removed],
        "Changed values, in kN and m": list(_changed(pairs, tolerance)),
    }
    return [
        one_line(line)
        for heading, rows in sections.items()
        if rows
        for line in (f"{say(heading)} ({len(rows)})", *(f"  {row}" for row in rows))
    ]


def _matched(
    old: Sequence[ElementResult], new: Sequence[ElementResult]
) -> tuple[list[Pair], Sequence[ElementResult], Sequence[ElementResult]]:
    pairs: list[Pair] = []
    for key in _KEYS:
        groups: dict[Hashable, tuple[list[ElementResult], ...]] = defaultdict(lambda: ([], []))
        for side, elements in enumerate((old, new)):
            for element in elements:
                groups[key(element)][side].append(element)
        pairs += [(one[0], other[0]) for name, (one, other) in groups.items() if name and len(one) == len(other) == 1]
        taken = {pair[0].id for pair in pairs}, {pair[1].id for pair in pairs}
        old, new = [e for e in old if e.id not in taken[0]], [e for e in new if e.id not in taken[1]]
    return pairs, old, new


def _changed(pairs: Sequence[Pair], tolerance: float) -> Iterator[str]:
    for before, after in pairs:
        found = changes(values_of(element_sets(before)), values_of(element_sets(after)), tolerance)
        if shown := [str(change) for change in found if change.name != "Check.Status"]:
            yield f"{Subject.of(after)}: {'; '.join(shown)}"


def _status(element: ElementResult) -> str:
    return element.check.status if element.check else "none"


def _verdict(element: ElementResult, say: Translate) -> str:
    if element.check is None:
        return say(element.role)
    used = element.check.utilisation
    return say(element.check.status) + ("" if used is None else f" {used:.2f}")


def _basis(result: Result) -> Values:
    return {**values_of([basis_set(result)]), "Basis.Standards": ", ".join(result.basis.standards)}


def _settings(old: Result, new: Result) -> Iterator[str]:
    before, after = old.basis.settings, new.basis.settings
    for section in {**before, **after}:
        if before.get(section) != after.get(section):
            yield f"[{section}]: {before.get(section, '-')} -> {after.get(section, '-')}"


def _totals(result: Result, say: Translate) -> Values:
    return {
        **{say(row.case): row.applied for row in result.balance},
        **{say(f"{row.case}, stranded"): row.stranded for row in result.balance},
    }
