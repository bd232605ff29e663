"""Find the unit in a heading, and the kind of quantity that it measures."""

import re
import unicodedata

from mechlib.units import GRAVITY, to_si

_WORDS = {
    "s": "sec secs second seconds",
    "ms": "msec millisecond milliseconds millis",
    "μs": "us microseconds",
    "min": "minutes",
    "m": "metres meters",
    "cm": "centimetres centimeters",
    "mm": "millimetres millimeters",
    "μm": "um",
    "in": "inch inches",
    "rad": "rad radian radians",
    "deg": "° deg degree degrees degs °ca",
    "turns": "turn turns rev revs revolutions tr tours",
}
_SPELT = {word: unit for unit, words in _WORDS.items() for word in words.split()}
_LENGTHS = ["m", "cm", "mm", "μm", "in", "ft"]
_FORCES = ["N", "mN", "cN", "kN", "μN", "gf", "kgf", "ozf", "lbf", "dyn"]
# In a torque, the name of a mass can only stand for its weight.
_PULLS = {name: name for name in _FORCES} | {m: f"{m}f" for m in ("g", "kg", "oz", "lb")}
_PULLS["lbs"] = "lbf"
_SPELLINGS = {
    "time": {name: name for name in ("s", "ms", "μs", "min", "h")},
    "length": {name: name for name in _LENGTHS},
    "angle": {name: name for name in ("rad", "mrad", "deg", "turns")},
    "speed": {f"{name}/s": f"{name}/s" for name in _LENGTHS},
    "angular speed": {"rad/s": "rad/s", "deg/s": "deg/s", "°/s": "deg/s", "rpm": "rpm"},
    "acceleration": {
        name + per: f"{name}/s²" for name in _LENGTHS for per in ("/s2", "/s/s", "·s-2")
    },
    "force": {name: name for name in _FORCES},
    "torque": {
        spelling: f"{force}·{arm}"
        for pull, force in _PULLS.items()
        for arm in _LENGTHS
        for spelling in (f"{pull}·{arm}", f"{arm}·{pull}", pull + arm)
    },
}
_UNITS = {
    spelling: (kind, float(to_si(1, unit)))
    for kind, spellings in _SPELLINGS.items()
    for spelling, unit in spellings.items()
} | {"g": ("acceleration", GRAVITY)}
# A heading in capitals loses nothing, unless its M could be milli or mega.
_CAPITALS = {unit.upper(): size for unit, size in _UNITS.items() if not re.search("mN|μ", unit)}
# Imperial torques have no prefixes to confuse, so they may be spelt out, in any case.
_IMPERIAL = {
    spelling: _UNITS[f"{force}·{arm}"]
    for force, pulls in (("ozf", "oz ozs ozf ounce ounces"), ("lbf", "lb lbs lbf pound pounds"))
    for arm, arms in (("in", "in inch inches"), ("ft", "ft foot feet"))
    for pull in pulls.split()
    for length in arms.split()
    for spelling in (f"{pull}·{length}", f"{length}·{pull}")
}
# A word that scales the unit after it, as in "half turns" or "torque x10 Nm".
_SCALE = re.compile(
    r"(?:^|[\s_,])(?:half|quarters?|eighths?|tenths?|hundredths?|thousandths?|[½¼⅛]"
    r"|milli|centi|kilo|micro|[x×*]?10+(?:\^?[-−]?\d+|⁻?[¹²³⁴⁵⁶]+)?|0[.,]0*1|1e[-−+]?\d+)$",
    re.IGNORECASE,
)


def measure(unit: str) -> tuple[str, float] | None:
    """The kind of quantity that `unit` measures and its size in SI, if it is known."""
    unit = unicodedata.normalize("NFKC", unit.replace("º", "°")).strip()
    unit = re.sub(r"\s*/\s*", "/", unit.replace("^", "").replace("−", "-"))
    unit = re.sub(r"(?:[\s·⋅∙•*×._]|-(?!\d))+", "·", unit).strip("·")
    lower = unit.lower()
    return _UNITS.get(_SPELT.get(lower, unit)) or _CAPITALS.get(unit) or _IMPERIAL.get(lower)


def split_heading(heading: str) -> tuple[str, str | None]:
    """The name and the unit in "x (mm)", "x [mm]", "x/mm", "x_mm", "x in mm" or "turns"."""
    if bracketed := re.fullmatch(r"(.*?)\s*[(\[（]\s*([^()\[\]]+?)\s*[)\]）]", heading):
        return bracketed[1], bracketed[2]
    if measure(heading) and len(heading) > 1:  # a lone s or m is as likely to be a symbol
        return heading, heading
    for gap in re.finditer(r"\s+in\s+|\s*[/,]\s*|[_\s]+", heading):
        name, unit = heading[: gap.start()], heading[gap.end() :]
        if name and measure(unit) and (len(unit) > 1 or gap[0].strip() or unit == "°"):
            return (
                (heading, None) if not gap[0].strip(" _") and _SCALE.search(name) else (name, unit)
            )
        if "/" in gap[0]:  # what follows is only a divisor
            break
    return heading, None
