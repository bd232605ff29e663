"""Pictures declared from sympy expressions: still figures, and explorers that move."""

import json
from collections.abc import Sequence
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

import sympy as sp

from mechlib.teaching._output import figures
from mechlib.teaching.picture.bundle import stylesheet
from mechlib.teaching.picture.controls import Choice, Clock, Message, Readout, Slider
from mechlib.teaching.picture.model import Model, undefined
from mechlib.teaching.picture.panels import Panel
from mechlib.teaching.picture.program import Program
from mechlib.teaching.picture.still import legend, still
from mechlib.teaching.picture.style import METRICS
from mechlib.units import from_si

if TYPE_CHECKING:
    from mechlib.teaching.picture.widgets import LiveView


class _Picture:
    """Compiles a declaration into a specification that both renderers read."""

    def __init__(
        self,
        title: str,
        description: str,
        panels: Sequence[Panel],
        controls: Sequence[Slider | Choice] = (),
        readouts: Sequence[Readout] = (),
        messages: Sequence[Message] = (),
    ) -> None:
        if not panels or not all(isinstance(panel, Panel) for panel in panels):
            raise ValueError("a picture is made of one or more panels, each a Scene or a Plot")
        if not description.strip():
            raise ValueError("describe the picture, for readers who cannot see it")
        self._symbols = scope = [symbol for control in controls for symbol in control._symbols]
        if len(set(scope)) < len(scope):
            raise ValueError(f"two controls set the same symbol, among {scope}")
        program = Program()
        drawn = [panel._spec(program, scope) for panel in panels]
        for panel in drawn:
            panel.update(legend=legend(panel), wide=panel["wide"] or len(drawn) == 1)
        self._spec: dict[str, Any] = {
            "title": title,
            "description": description,
            "metrics": METRICS,
            "controls": [control._spec() for control in controls],
            "panels": drawn,
            "readouts": [
                {
                    "label": readout.label,
                    "unit": readout.unit,
                    "digits": readout.digits,
                    "formula": program.formula(
                        [readout.when, readout.value * float(from_si(1, readout.unit))], scope
                    ),
                }
                for readout in readouts
            ],
            "messages": [
                {"text": m.text, "fault": m.fault, "formula": program.formula([m.when], scope)}
                for m in sorted(messages, key=lambda message: not message.fault)
            ],
            "routines": program.routines,
            "code": program.javascript,
        }
        self._python = program.python
        self._model = Model(self._spec, self._python)
        self._first = self._model.frame(self._model.defaults)
        if found := undefined(self._spec, self._first):
            raise ValueError(f"not a finite number at the starting values: {', '.join(found)}")

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._spec['description']}>"


class Figure(_Picture):
    """A still drawing or graph, made of `Scene` and `Plot` panels.

    `description` says what it shows, for readers who cannot see it. `caption` goes beneath.
    """

    def __init__(self, *panels: Panel, description: str, caption: str = "") -> None:
        super().__init__(caption, description, panels)

    def _repr_html_(self) -> str:
        caption = self._spec["title"] and f"<figcaption>{escape(self._spec['title'])}</figcaption>"
        return (
            f'<style data-mechlib>{stylesheet()}</style><figure class="mech-figure tex2jax_ignore">'
            f"{still(self._spec, self._first)}{caption}</figure>"
        )


class Explorer(_Picture):
    """Panels that follow their controls: in JupyterLab, on a static page, and as a still.

    Every symbol in the panels, readouts and messages needs a control. `description` says what
    the picture shows, for readers who cannot see it.

    >>> from mechlib.teaching import draw
    >>> x, k = sp.symbols("x k")
    >>> explorer = Explorer(
    ...     "A wave",
    ...     draw.Plot(draw.Curve((x, sp.sin(k * x)), over=(x, 0, 6)),
    ...               x=draw.Axis("x", 0, 6), y=draw.Axis("height", -1, 1)),
    ...     controls=[Slider(k, "wave number", 1, 5, 2)],
    ...     readouts=[Readout("wavelength", 2 * sp.pi / k, unit="m")],
    ...     description="A sine wave that shortens as the wave number rises.")
    >>> explorer.values, round(explorer.readings["wavelength"], 3)
    ({k: 2.0}, 3.142)
    """

    def __init__(
        self,
        title: str,
        *panels: Panel,
        controls: Sequence[Slider | Choice],
        readouts: Sequence[Readout] = (),
        messages: Sequence[Message] = (),
        description: str,
    ) -> None:
        if not controls or sum(isinstance(control, Clock) for control in controls) > 1:
            raise ValueError("an explorer needs at least one control, and at most one Clock")
        super().__init__(title, description, panels, controls, readouts, messages)
        self._controls = controls

    @cached_property
    def _live(self) -> "LiveView":
        from mechlib.teaching.picture.widgets import LiveView  # slow to import, and often unused

        return LiveView(self._spec)

    @property
    def widgets(self) -> dict[sp.Symbol, Any]:
        """The ipywidgets control of each symbol. Its `value` is in the control's own unit."""
        pairs = zip(self._controls, self._live.controls, strict=True)
        return {symbol: widget for control, widget in pairs for symbol in control._symbols}

    @property
    def values(self) -> dict[sp.Symbol, float]:
        """The present SI value of each symbol, ready for `subs`."""
        values = map(float, self._model.scope(self._live.settings))
        return dict(zip(self._symbols, values, strict=True))

    @property
    def readings(self) -> dict[str, float | None]:
        """The present value of each readout, in the unit shown; None where it does not apply."""
        labels = [readout["label"] for readout in self._spec["readouts"]]
        return dict(zip(labels, self._model.frame(self._live.settings)["readouts"], strict=True))

    def _still_caption(self) -> str:
        stated = [
            f"{c['label']}: {c['options'][c['value']]}"
            if c["kind"] == "choice"
            else f"{c['label']} = {c['value']:g} {c['unit']}"
            for c in self._spec["controls"]
        ]
        stated += [
            f"{readout['label']} = {figures(value, readout['digits'])} {readout['unit']}"
            for readout, value in zip(self._spec["readouts"], self._first["readouts"], strict=True)
            if value is not None
        ]
        return f"{self._spec['title']}. Shown with {'; '.join(part.strip() for part in stated)}."

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        declaration = json.dumps(self._spec, separators=(",", ":")).replace("<", r"\u003c")
        page = (
            f'<style data-mechlib>{stylesheet()}</style><div class="explorer tex2jax_ignore">'
            f'<figure class="mech-figure mech-still">{still(self._spec, self._first)}'
            f"<figcaption>{escape(self._still_caption())}</figcaption></figure>"
            f'<script type="application/json">{declaration}</script></div>'
        )
        data = {**self._live.box._repr_mimebundle_(), "text/html": page, "text/plain": repr(self)}
        # The Python twin of the page's code lets a test replay the explorer from a saved notebook.
        return data, {"mechlib": {"python": self._python}}
