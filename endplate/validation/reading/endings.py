"""How a test ended, from a table's codes or words."""

import re
from dataclasses import dataclass

_BREAKS = r"(?:fractur|ruptur|fail|broke|break|crack|tear|tore)"


def _breaking(part: str) -> str:
    return rf"\b{part}s?[- ](?:\w+ )?{_BREAKS}|\b{_BREAKS}\w* (?:of|in) (?:the |a |end.)*{part}"


# code: the part that it blames, and the words that mean it.
_BROKE = {
    "BF": ("bolt", _breaking("bolt") + r"|^bolts?$"),
    "BS": ("bolt", r"strip"),
    "PF": ("plate", _breaking("plate")),
    "WF": ("plate", _breaking("weld") + r"|^welds?$"),  # results count a weld with its plate
}
_BUCKLED = {
    "WB": ("column", r"column.*buckl|buckl.*column|^web buckl"),
    "BB": ("beam", r"^(?!.*(?:column|web))(?=.*(?:beam|flange)).*buckl"),
    "BW": ("beam", r"^(?=.*beam)(?=.*web).*buckl"),
}
_YIELDED = {
    "bolt": r"\bbe\b|\bbolt|\bmode [23]\b",
    "plate": r"\b(?:py|ed)\b|plate|deformation|\bmode [12]\b",
    "column": r"\b(?:ed|cb|wy)\b|column|deformation",
    "beam": r"\bby$|beam",
}
_DENIED = r"\b(?:no|not|none|without)\b.*"
_STOPPED = r"\b(?:no|not|none|without|stop\w*)\b"


@dataclass(frozen=True)
class Ending:
    words: str = ""  # as the table has them
    broke: tuple[str, ...] = ()  # of BF, BS, PF and WF
    buckled: tuple[str, ...] = ()  # of WB, BB and BW
    yielded: tuple[str, ...] = ()  # parts, not codes

    @property
    def parts(self) -> tuple[str, ...]:
        """Those that broke; or else those that buckled; or else those that only yielded."""
        events = [_BROKE[code] for code in self.broke] or [_BUCKLED[code] for code in self.buckled]
        return tuple(dict.fromkeys(part for part, _ in events)) or self.yielded

    @property
    def is_collapse_mode(self) -> bool:
        """A T-stub's mode 1, 2 or 3 says that it collapsed, but not what broke."""
        return re.search(r"\bmode [123]\b", self.words.lower()) is not None

    @property
    def is_understood(self) -> bool:
        return bool(not self.words or self.parts or re.search(_STOPPED, self.words.lower()))


def ending_of(words: str) -> Ending:
    clauses = [re.sub(_DENIED, "", clause).strip() for clause in re.split("[+;,/]", words.lower())]

    def says(pattern: str) -> bool:
        return any(re.search(pattern, clause) for clause in clauses)

    def codes(events: dict[str, tuple[str, str]]) -> tuple[str, ...]:
        return tuple(c for c, (_, sign) in events.items() if says(rf"\b{c.lower()}\b|{sign}"))

    yielded = tuple(part for part, sign in _YIELDED.items() if says(sign))
    return Ending(words, codes(_BROKE), codes(_BUCKLED), yielded)
