"""Cladding is checked without the further actions, so one that is set on it rules out a pass all the way down."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from ifc_loads_checks import unchecked, verdict

from ..building import Checked
from .job import Item, Job

_OWN = "The further loads set on this cladding are in neither its own checks nor those of its frame."


def without_passes(job: Job, items: Mapping[int, Item], checked: Mapping[int, Checked]) -> dict[int, Checked]:
    """The verdicts that change. `checked` holds those of the cladding in `items` and of the structure."""
    elements = job.context.model.elements
    loaded = {number: keys for number in items if (keys := elements[number].override.action_keys())}
    if not loaded:
        return {}
    job.context.findings.add("warning", "action-on-cladding", _OWN, loaded)
    onto: dict[int, set[int]] = defaultdict(set)
    # A panel that is also a deck or a wall has passed its loads to the structure already.
    for number in checked.keys() - items.keys():
        onto[number].update(checked[number].member.load.supports)
    for number, item in items.items():
        onto[number].update(item.member.supports if item.member else ())
        for other in item.takes:
            onto[other].add(number)
    carried: dict[int, list[str]] = defaultdict(list)
    for key in sorted({key for keys in loaded.values() for key in keys}):
        reached = _reached((number for number, keys in loaded.items() if key in keys), onto)
        # Cladding is fixed so that it can expand without straining the structure.
        for number in reached & items.keys() if key == "temperature" else reached:
            carried[number].append(f"override.{key}")
    found = {}
    for number, names in carried.items():
        if (one := checked.get(number)) and one.verdict.status != "not-applicable":
            reason = f"It carries cladding with {', '.join(names)}, whose load is not applied to it."
            gap = unchecked("Further actions", _OWN if number in loaded else reason)
            found[number] = replace(one, verdict=verdict([*one.verdict.checks, *one.verdict.advice, gap]))
    return found


def _reached(first: Iterable[int], onto: Mapping[int, set[int]]) -> set[int]:
    waiting = list(first)
    seen = set(waiting)
    while waiting:
        further = onto.get(waiting.pop(), set()) - seen
        seen |= further
        waiting += further
    return seen
