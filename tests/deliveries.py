"""Small deliveries for the gate's tests: three 6 m steel beams under a deck, sturdy or too slight."""

from functools import cache

import ifcopenshell

from sample_models.builder import i_section
from shapes import platform

SETTINGS = '[site]\ncity = "北京"\nterrain = "B"\n[floors]\nuse = "office"\n'


def sturdy(**options):
    return platform(i_section(400, 200, 8, 13), **options)


def slight():
    return platform(i_section(150, 75, 5, 7))


@cache
def text_of(build):
    return build().text()


def write(folder, name, build):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text_of(build), encoding="ascii")
    return path


def guid(build, name):
    file = ifcopenshell.file.from_string(text_of(build))
    return next(product.GlobalId for product in file.by_type("IfcProduct") if product.Name == name)
