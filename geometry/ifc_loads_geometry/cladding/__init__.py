"""Panes and what holds their edges; mullions and transoms with their supports; the spacing of purlins."""

from .bars import Bar, coinciding, hollow_section, measure_bar
from .panes import Pane, edges_on, find_panes, overhang
from .purlins import purlin_bays
from .runs import Run, find_runs

__all__ = [
    "Bar",
    "Pane",
    "Run",
    "coinciding",
    "edges_on",
    "find_panes",
    "find_runs",
    "hollow_section",
    "measure_bar",
    "overhang",
    "purlin_bays",
]
