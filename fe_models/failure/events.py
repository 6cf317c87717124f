"""What can end a solve."""

from dataclasses import dataclass

from endplate.fe_models.solution import FailureMode


@dataclass(frozen=True)
class Event:
    name: str
    mode: FailureMode | None  # None: the part that has done the most plastic work
    description: str


BOLT = Event("bolt fracture", "bolt", "a bolt fractured in its thread")
STRIPPING = Event("thread stripping", "bolt", "a bolt's thread stripped")
TOE = Event("weld fracture", "plate", "the plate tore at the toe of a weld")
THROAT = Event("weld fracture", "plate", "a fillet weld broke through its throat")
PLATE = Event("plate fracture", "plate", "the plate tore, away from any weld")
COLUMN_FLANGE = Event("column flange fracture", "column", "the column's flange tore")
COLUMN_WEB = Event("column web buckling", "column", "the column's web buckled")
BEAM_FRACTURE = Event("beam flange fracture", "beam", "the beam's flange tore")
BEAM_BUCKLING = Event("beam flange buckling", "beam", "the beam buckled locally")
