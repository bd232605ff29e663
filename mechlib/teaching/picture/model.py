"""Work out a picture's numbers in Python. `model.js` does the same in the page."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from mechlib.teaching.picture.routines import Function, even, routine
from mechlib.teaching.picture.solids.assembly import assemble, numbers

#: A path whose steps are a formula never gets more than this many.
_MOST_STEPS = 4000


class Model:
    """Evaluates a specification with the Python that was printed for it."""

    def __init__(self, spec: Mapping[str, Any], python: str) -> None:
        self.spec = spec
        #: The outline and stations of each solid piece, by the values that they depend on.
        self.forms: dict[tuple[Any, ...], dict[str, Any]] = {}
        self._functions: list[Function] = []
        routines = [routine(entry, self._functions) for entry in spec["routines"]]
        exec(python, {"numpy": np, "routines": routines, "functions": self._functions})

    @property
    def defaults(self) -> list[float]:
        """Each control's first setting: a value in its own unit, or an option's number."""
        return [control["value"] for control in self.spec["controls"]]

    def scope(self, settings: Sequence[float]) -> list[Any]:
        """The SI values of the controls' symbols, in order."""
        values: list[float] = []
        for control, setting in zip(self.spec["controls"], settings, strict=True):
            chosen = control["kind"] == "choice"
            values += control["values"][int(setting)] if chosen else [setting * control["scale"]]
        return [np.float64(value) for value in values]

    def frame(self, settings: Sequence[float]) -> dict[str, Any]:
        """Every number that the picture shows at these settings, in the units shown."""
        scope = self.scope(settings)
        with np.errstate(all="ignore"):
            active = [bool(self.run(m["formula"], scope)[0]) for m in self.spec["messages"]]
            readings = [self.run(r["formula"], scope) for r in self.spec["readouts"]]
            return {
                "message": active.index(True) if any(active) else None,
                "readouts": [float(value) if shown else None for shown, value in readings],
                "panels": [
                    {
                        "limits": [float(value) for value in self.run(panel["limits"], scope)],
                        "shapes": [self.paths(shape, scope) for shape in panel["shapes"]],
                        "parts": self.parts(panel, scope),
                    }
                    for panel in self.spec["panels"]
                ],
            }

    def parts(self, panel: Mapping[str, Any], scope: list[Any]) -> list[list[dict[str, Any]]]:
        """The copies of each solid piece in a panel."""
        with np.errstate(all="ignore"):
            return [assemble(self, piece, scope) for piece in pieces(panel)]

    def run(self, formula: Mapping[str, Any], scope: Sequence[Any]) -> list[Any]:
        """The values of a compiled formula."""
        return self._functions[int(formula["function"])](*(scope[i] for i in formula["reads"]))

    def copies(self, counts: Sequence[Any], scope: list[Any]) -> Iterator[list[Any]]:
        """The scope of each copy, with its indices."""
        if not counts:
            yield scope
            return
        count = self.run(counts[0], scope)[0]
        for index in np.arange(np.floor(count + 0.5) if np.isfinite(count) else 0):
            yield from self.copies(counts[1:], [*scope, index])

    def paths(self, shape: Mapping[str, Any], scope: list[Any]) -> list[list[float]]:
        """A shape as flat lists x, y, x, y, ...: one for each copy and each unbroken run."""
        paths = []
        for inner in self.copies(shape["repeats"], scope):
            along: Any = np.zeros(1)
            if shape["span"]:
                low, high, *steps = self.run(shape["span"], inner)
                along = even(low, high, _whole(steps[0]) if steps else shape["steps"])
            values = np.broadcast_arrays(along, *self.run(shape["formula"], [*inner, along]))
            shown, rows = np.flatnonzero(values[1]), np.column_stack(values[2:]).astype(float)
            for run in np.split(shown, np.flatnonzero(np.diff(shown) > 1) + 1):
                if run.size:
                    paths.append(rows[run].ravel().tolist())
        return paths


def _whole(steps: float) -> int:
    """A count of steps. It rounds at an odd fraction, where no formula is likely to land."""
    return int(min(max(steps + 0.5731, 1), _MOST_STEPS)) if np.isfinite(steps) else 1


def pieces(panel: Mapping[str, Any]) -> list[Any]:
    """The solid pieces of a panel, of which a flat one has none."""
    return list(panel["solid"]["pieces"]) if "solid" in panel else []


def undefined(spec: Mapping[str, Any], frame: Mapping[str, Any]) -> list[str]:
    """Name what is NaN or infinite in a frame, unless a fault message explains it."""
    if frame["message"] is not None and spec["messages"][frame["message"]]["fault"]:
        return []
    found = [
        f"readout {readout['label']!r}"
        for readout, value in zip(spec["readouts"], frame["readouts"], strict=True)
        if value is not None and not np.isfinite(value)
    ]
    for number, (panel, drawn) in enumerate(zip(spec["panels"], frame["panels"], strict=True), 1):
        if not np.isfinite(drawn["limits"]).all():
            found.append(f"the limits of panel {number}")
        for shape, paths in zip(panel["shapes"], drawn["shapes"], strict=True):
            if not all(np.isfinite(path).all() for path in paths):
                found.append(f"{shape['origin']} of panel {number}")
        for piece, copies in zip(pieces(panel), drawn["parts"], strict=True):
            if not all(np.isfinite(values).all() for copy in copies for values in numbers(copy)):
                found.append(f"{piece['origin']} of panel {number}")
    return list(dict.fromkeys(found))
