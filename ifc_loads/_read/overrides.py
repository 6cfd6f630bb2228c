"""Finds the elements that each [[override]] of the settings means."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import ifcopenshell
import ifcopenshell.util.element

from .._errors import Findings, InputError
from .._settings import Override


def resolve_overrides(
    file: ifcopenshell.file, overrides: Sequence[Override], findings: Findings
) -> dict[int, Override]:
    """One merged override for each step id. Later entries win, and an assembly hands its own down to its parts."""
    by_global_id = defaultdict(list)
    for product in file.by_type("IfcProduct") if overrides else ():
        by_global_id[product.GlobalId].append(product)
    changes: dict[int, dict[str, Any]] = defaultdict(dict)
    for number, override in enumerate(overrides, 1):
        picked = {global_id: by_global_id[global_id] for global_id in override.global_id}
        if override.select:
            picked[override.select] = _select(file, override.select, number)
        for asked, products in picked.items():
            loaded = [p for p in products if p.is_a("IfcElement") or p.is_a("IfcSpace") or p.is_a("IfcSite")]
            if not loaded:
                message = f"override[{number}] matches no element or space: {asked}"
                findings.add("warning", "override-unmatched", message)
            for product in loaded:
                for part in _with_parts(product):
                    changes[part.id()].update(override.changes())
    return {number: Override(**values) for number, values in changes.items()}


def _select(file: ifcopenshell.file, query: str, number: int) -> list[Any]:
    from ifcopenshell.util import selector  # slow to import: it builds its grammars

    try:
        return list(selector.filter_elements(file, query))
    except Exception as error:  # the selector's parser, re and the schema each raise their own kinds
        reason = str(error).strip().split("\n")[0]
        raise InputError(f"override[{number}].select = {query!r} is not a valid selector: {reason}") from None


def _with_parts(product: Any) -> list[Any]:
    parts = ifcopenshell.util.element.get_parts(product) if product.is_a("IfcElement") else ()
    return [product, *(piece for part in parts for piece in _with_parts(part))]
