"""The templates beside this module."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from .numbers import fixed, significant


@cache
def environment() -> Environment:
    found = Environment(
        loader=PackageLoader("ifc_loads._report"),
        autoescape=lambda name: bool(name and ".html" in name),
        undefined=StrictUndefined,
        optimized=False,  # each is rendered once, so that would cost more than it saves
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    found.filters.update(number=fixed, significant=significant)
    return found
