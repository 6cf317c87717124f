"""Whether bolts were snug or fully pretensioned, from the words of a test report."""

import re
from typing import Literal

from endplate.connection.errors import InputError
from endplate.connection.units import parse_quantity

_FILLER = r"\b(?:bolts?|method|the|an?|of|by|only|to|and|plus|then|additional|further|extra)\b"
_PRELOADED = r"pre ?(?:load|tension|stress)(?:ed|ing)?"
_SNUG = (
    r"(?:(?:snug|hand|finger|podger|spanner|wrench|tight|tightened|tightening) ?)+"
    rf"|(?:non|not|no|un|without) ?{_PRELOADED}|none"
)
_FULL = (
    rf"(?:(?:full|fully|{_PRELOADED}|tensioned|turn nut|part turn|calibrated wrench|combined|dti"
    r"|direct tension indicators?|tension control(?:led)?|twist off|tc|hrc|slip critical) ?)+"
    r"|fully tightened"
)
_TURN = re.compile(
    r"(?P<size>\d+ ?/ ?\d+|\d*\.?\d+|[¼-¾⅐-⅞]|(?:one )?(?:half|third|quarter)|one|full) ?"
    r"(?:(?P<degrees>°|deg(?:rees?)?\b)(?: ?turn)?|turns?\b(?! nut))"
)
_SHARES = {"half": 1 / 2, "third": 1 / 3, "quarter": 1 / 4, "one": 1.0, "full": 1.0}
_FULL_TURN = 0.33  # a third of a turn past snug is the least that the turn-of-nut method asks
_SNUG_TURN = 1 / 8


def tightening_of(words: str) -> Literal["snug", "full"] | None:
    """None if the words do not settle it, as a torque or a quarter turn does not."""
    text = " ".join(re.sub(rf"{_FILLER}|[-+,;:()_]|\.(?!\d)", " ", words.lower()).split())
    turn = _TURN.search(text)
    rest = " ".join(_TURN.sub(" ", text, count=1).split())
    rest = re.sub(r"\b(?:past|beyond|from|after) (?=snug)", "", rest) if turn else rest
    if re.fullmatch(rf"(?:(?:{_SNUG}) )?(?:{_FULL})", rest) and not turn:
        return None if re.match(r"no|un|without", rest) else "full"
    if not turn:
        return "snug" if re.fullmatch(rf"(?:{_SNUG})(?: (?:{_SNUG}))?", rest) else None
    if not re.fullmatch(rf"(?:{_SNUG})? ?(?:{_FULL})?", rest) or re.match("no|un|without", rest):
        return None
    try:
        size = _SHARES.get(turn["size"].split()[-1]) or parse_quantity(
            turn["size"], "number", "SI", key=""
        )
    except InputError:
        return None
    size /= 360 if turn["degrees"] else 1
    if size >= _FULL_TURN:
        return "full"
    return "snug" if size <= _SNUG_TURN and re.fullmatch(_SNUG, rest) else None
