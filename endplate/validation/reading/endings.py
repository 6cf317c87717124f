"""How a test ended, from a table's codes or words. Every word must be known, or none is used."""

import re
from dataclasses import dataclass

# code: the part that it blames. Results count a weld with its plate.
_BROKE = {"BF": "bolt", "BS": "bolt", "PF": "plate", "WF": "plate"}
_BUCKLED = {"WB": "column", "BB": "beam", "BW": "beam"}
_YIELDED = {
    "be": ("bolt",), "py": ("plate",), "ed": ("plate", "column"), "cb": ("column",),
    "wy": ("column",), "by": ("beam",), "mode1": ("plate",), "mode2": ("bolt", "plate"),
    "mode3": ("bolt",),
}  # fmt: skip
_CODES = {*map(str.lower, _BROKE | _BUCKLED), *_YIELDED}
_PARTS = ("bolt", "plate", "column", "beam")
_WORDS = {
    "bolt": r"bolts?|nuts?",
    "weld": r"welds?",
    "plate": r"(?:end)?plates?",
    "column": r"columns?|panel",
    "beam": r"beams?",
    "web": r"webs?",
    "flange": r"flanges?",
    "strip": r"strip(?:ped|ping)?",
    "break": r"(?:fractur|ruptur)(?:es?|ed|ing)|broken?|break(?:age|ing)?|crack(?:s|ed|ing)?"
    r"|tear(?:ing)?|tor[en]|snapped",
    "fail": r"fail(?:ures?|ed)?",
    "buckle": r"buckl(?:e|ed|ing)",
    "deform": r"deform(?:ations?|ed)",
    "yield": r"yield(?:ed|ing)?|bending|elongat(?:ion|ed)|mechanism"
    r"|plastification|hinge",
    "no": r"no|not|none|without|never|neither|nor|intact",
    "stop": r"stop(?:ped)?|terminated|halted",
    "near": r"near",
    "at": r"at|around|between|in|on|along",
    "": r"the|an?|of|by|to|due|was|were|did|is|end|tension|tensile|compression|shear|local|top"
    r"|bottom|upper|lower|inner|outer|first|second|both|all|one|two|rows?|side|zone|threads?"
    r"|shank|head|toe|lines?|holes?|fillet|brittle|ductile|sudden|excessive|large|plastic"
    r"|complete|test|operator|observed|occurred|reached|taken|prying|action|\d+|knm?|m?rad|mm",
}
_MEMBERS = {"bolt", "weld", "plate", "column", "beam", "web", "flange"}
_EVENTS = (
    "strip",
    "break",
    "buckle",
    "yield",
    "deform",
    "fail",
)  # "failed by yielding" only yielded
_BETWEEN_CLAUSES = r"[+;,:/]|\.(?!\d)|\b(?:then|followed by|with|but|after)\b|(?=\bwithout\b)"


@dataclass(frozen=True)
class Ending:
    words: str = ""  # as the table has them
    broke: tuple[str, ...] = ()  # of BF, BS, PF and WF
    buckled: tuple[str, ...] = ()  # of WB, BB and BW
    yielded: tuple[str, ...] = ()  # parts, not codes
    is_collapse_mode: bool = False  # a T-stub's mode 1, 2 or 3 does not say what broke
    is_understood: bool = True

    @property
    def parts(self) -> tuple[str, ...]:
        """Those that broke; or else those that buckled; or else those that only yielded."""
        parts = [_BROKE[code] for code in self.broke] or [_BUCKLED[code] for code in self.buckled]
        return tuple(dict.fromkeys(parts)) or self.yielded


class _NotUnderstoodError(Exception):
    pass


def ending_of(words: str) -> Ending:
    text = re.sub(r"\bmode[- ]?([123])\b", r"+mode\1+", words.lower().replace("n't", " not"))
    try:
        clauses = re.split(_BETWEEN_CLAUSES, text)
        codes = {code for clause in clauses for code in _clause(clause, len(clauses) == 1)}
    except _NotUnderstoodError:
        return Ending(words, is_understood=False)
    yielded = {part for code in codes for part in _YIELDED.get(code, ())}
    return Ending(
        words,
        tuple(code for code in _BROKE if code.lower() in codes),
        tuple(code for code in _BUCKLED if code.lower() in codes),
        tuple(part for part in _PARTS if part in yielded),
        any(code.startswith("mode") for code in codes),
    )


def _clause(text: str, is_alone: bool) -> list[str]:
    """Phrases joined by "and" share a part or an event, as in "bolt and weld fracture"."""
    words = re.findall(r"\w+|[^\w\s()-]", text.replace("&", " and "))
    if set(words) <= {*_CODES, "and"}:
        return words
    phrases: list[list[str]] = [[]]
    for word in words:
        if word == "and" or (word == "or" and "no" in phrases[0]):
            phrases.append([])
        elif word not in _CODES or word == "by":
            phrases[-1].append(_meaning(word))
        elif f"({word})" not in text:  # "bolt fracture (BF)" only repeats itself
            raise _NotUnderstoodError
    codes, parts, event = [], set[str](), ""
    for index, phrase in enumerate(phrases):
        if "no" in phrase:
            # How far does the denial reach in "no bolt and weld fracture"?
            if "and" in words and index + 1 < len(phrases):
                raise _NotUnderstoodError
            if sum(word in _EVENTS for word in phrase) > 1:
                raise _NotUnderstoodError
            break
        phrase = _without_place(phrase)
        if "stop" in phrase and not {*phrase} & {*_MEMBERS, *_EVENTS}:
            continue
        later = (_event(it) for it in phrases[index:] if "no" not in it)
        own_parts, own_event = _MEMBERS & {*phrase}, _event(phrase)
        if not (own_parts or own_event):
            continue
        parts, event = own_parts or parts, next(filter(None, later), event)
        if not event and not (is_alone and len(words) <= 2):
            raise _NotUnderstoodError
        codes.append(_code(parts, event))
    return codes


def _meaning(word: str) -> str:
    for meaning, spellings in _WORDS.items():
        if re.fullmatch(spellings, word):
            return meaning
    raise _NotUnderstoodError


def _event(phrase: list[str]) -> str:
    return next((event for event in _EVENTS if event in phrase), "")


def _without_place(phrase: list[str]) -> list[str]:
    """A plate that fractured at the weld is still the plate."""
    for index, word in enumerate(phrase):
        if word == "near" and _event(phrase[index:]):  # "near fracture" did not fracture
            raise _NotUnderstoodError
        if word in ("at", "near") and _MEMBERS & {*phrase[:index]} and not _event(phrase[index:]):
            return phrase[:index]
    return phrase


def _code(parts: set[str], event: str) -> str:
    """A part that is named with no event is the one that failed."""
    members = {"weld"} if "weld" in parts else parts - {"web", "flange"}
    if len(members) > 1:
        raise _NotUnderstoodError
    member = min(members, default="")
    if event == "strip" and member in ("", "bolt"):
        return "bs"
    if event == "buckle" and member in ("", "column", "beam") and parts:
        if member == "column" or (not member and "web" in parts):
            return "wb"
        return "bw" if "web" in parts else "bb"
    if event in ("break", "fail", "") and member in ("bolt", "weld"):
        return f"{member[0]}f"
    if event in ("break", "fail") and member == "plate":
        return "pf"
    if event == "deform" and member in ("", "plate"):
        return "ed"
    if event in ("yield", "deform", "fail", "") and member in _PARTS:
        return {"bolt": "be", "plate": "py", "column": "cb", "beam": "by"}[member]
    raise _NotUnderstoodError
