"""The manual against the code: its examples, settings, properties, options and links."""

import ast
import re
import tomllib
from pathlib import Path

import pytest
import typer

from ifc_loads import _cli
from ifc_loads._settings import Settings, load_settings
from ifc_loads._settings.keys import FLOOR_USES
from ifc_loads._settings.loading import _section_of
from ifc_loads._write.property_sets import SET_NAMES

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in (*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md"))}
MANUAL = "\n".join(PAGES.values())
FENCED = re.compile(r"```(\w*)\n(.*?)```", re.DOTALL)
CODE = " ".join([*(block for _, block in FENCED.findall(MANUAL)), *re.findall(r"`([^`]+)`", FENCED.sub("", MANUAL))])
EXAMPLES = [
    pytest.param(block, id=path.name)
    for path, text in sorted(PAGES.items())
    for language, block in FENCED.findall(text)
    if language == "toml" and not block.startswith('"')  # those are entries of the Chinese catalogue
]


def keys_of(section, above=""):
    for name, field in section.model_fields.items():
        yield above + name
        if inner := _section_of(field.annotation):
            yield from keys_of(inner, f"{above}{name}.")


KEYS = set(keys_of(Settings))
DOTTED = re.compile(rf"(?<![\w./])(?:{'|'.join(Settings.model_fields)})(?:\.[a-z][a-z_\d]*)+")


@pytest.mark.parametrize("example", EXAMPLES)
def test_examples_are_valid_settings(example):
    if example.startswith("bars"):  # alternative lines of an override
        load_settings({"override": [{"select": "IfcBeam", **tomllib.loads(line)} for line in example.splitlines()]})
    else:
        load_settings(tomllib.loads(example))


def test_the_keys_that_the_manual_names_exist():
    named = {key for key in DOTTED.findall(CODE) if not key.endswith((".md", ".ifc", ".toml", "seismic_"))}
    assert len(named) > 50
    assert named - KEYS == set()


def test_the_keys_that_messages_name_exist():
    sources = [path for top in ("ifc_loads", "checks") for path in (ROOT / top).rglob("*.py")]
    nodes = (node for path in sources for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    texts = (node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))
    named = {key for text in texts if "`" not in text for key in DOTTED.findall(text)}  # that is a docstring's mark
    assert len(named) > 30
    assert named - KEYS == set()


def test_every_key_use_set_and_option_is_in_the_manual():
    commands = typer.main.get_command(_cli.app).commands.values()
    options = {option for command in commands for one in command.params for option in one.secondary_opts or one.opts}
    wanted = {key.split(".")[-1] for key in KEYS} | {*FLOOR_USES, *SET_NAMES} | {o for o in options if o[0] == "-"}
    assert wanted - set(re.findall(r"[\w-]+", CODE)) == set()


def anchors(text):
    headings = re.findall(r"(?m)^#+ (.*)", FENCED.sub("", text))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    broken = []
    for path, text in PAGES.items():
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", FENCED.sub("", text)):
            target = (path.parent / name).resolve() if name else path
            if not target.exists() or (anchor and anchor not in anchors(target.read_text(encoding="utf-8"))):
                broken.append(f"{path.name}: {name}#{anchor}")
    assert broken == []
    assert [path.name for path in ROOT.glob("docs/*.md") if f"docs/{path.name}" not in PAGES[ROOT / "README.md"]] == []
