"""Pictures declared from sympy expressions: still figures, and explorers that move."""

import json
import os
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp
from IPython.display import display

from mechlib.teaching._output import figures, lowered
from mechlib.teaching.picture.bundle import stylesheet
from mechlib.teaching.picture.controls import Choice, Clock, Message, Readout, Slider
from mechlib.teaching.picture.legend import legend
from mechlib.teaching.picture.model import Model, pieces, undefined
from mechlib.teaching.picture.panels import Panel
from mechlib.teaching.picture.program import Program
from mechlib.teaching.picture.saved import STATIC, as_images, widget_view
from mechlib.teaching.picture.solids.camera import hull
from mechlib.teaching.picture.style import LIGHT, METRICS
from mechlib.units import from_si

if TYPE_CHECKING:
    from mechlib.teaching.picture.widgets import LiveView

#: Shares of a clock's run at which solids are measured: uneven, so that no rhythm hides from them.
_MOMENTS = (0, 0.11, 0.25, 0.37, 0.5, 0.64, 0.75, 0.88, 1)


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
            "light": LIGHT,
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
        self._aim_handles(controls)
        self._python = program.python
        self._model = Model(self._spec, self._python)
        self._first = self._model.frame(self._model.defaults)
        if found := undefined(self._spec, self._first):
            raise ValueError(f"not a finite number at the starting values: {', '.join(found)}")
        self._fit_solids()

    def _aim_handles(self, controls: Sequence[Slider | Choice]) -> None:
        """Replace the symbol that each handle moves by the number of its slider."""
        sliders = {c.symbol: i for i, c in enumerate(controls) if isinstance(c, Slider)}
        for panel in self._spec["panels"]:
            for item in (i for i in [*panel["shapes"], *pieces(panel)] if i["kind"] == "handle"):
                if item["moves"] not in sliders:
                    raise ValueError(f"{item['origin']}: no slider sets {item['moves']}")
                place = self._symbols.index(item["moves"])
                formulas = [item.get("formula", item), *item.get("places", ())]
                if not any(place in formula["reads"] for formula in formulas):
                    raise ValueError(f"{item['origin']}: it does not move with {item['moves']}")
                item["moves"] = sliders[item["moves"]]

    def _fit_solids(self) -> None:
        """Find the room that each solid scene needs, over a whole run of the clock."""
        runs = [self._model.defaults]
        for i, control in enumerate(self._spec["controls"]):
            if "seconds" in control:
                times = [control["low"] + s * (control["high"] - control["low"]) for s in _MOMENTS]
                runs += [[*runs[0][:i], time, *runs[0][i + 1 :]] for time in times]
        for panel in (panel for panel in self._spec["panels"] if "solid" in panel):
            frames = [self._model.parts(panel, self._model.scope(run)) for run in runs]
            panel["solid"]["hull"] = hull(panel["solid"], frames)

    @cached_property
    def _live(self) -> "LiveView":
        from mechlib.teaching.picture.widgets import LiveView  # slow to import, and often unused

        return LiveView(self._spec)

    def _still_caption(self) -> str:
        return str(self._spec["title"])

    def _still(self, classes: str) -> str:
        from mechlib.teaching.picture.still import still  # a problem set never needs matplotlib

        caption = (
            self._still_caption() and f"<figcaption>{lowered(self._still_caption())}</figcaption>"
        )
        return f'<figure class="{classes}">{still(self._spec, self._first)}{caption}</figure>'

    @property
    def _kind(self) -> str | None:
        """The class of its element, if the page must bring it to life."""
        if self._spec["controls"]:
            return "explorer"
        return "mech-turnable" if any("solid" in panel for panel in self._spec["panels"]) else None

    def _page(self) -> str:
        """HTML for a static page: the still, and what is needed to bring it to life."""
        style = f"<style data-mechlib>{stylesheet()}</style>"
        if self._kind is None:
            return style + self._still("mech-figure tex2jax_ignore")
        declaration = json.dumps(self._spec, separators=(",", ":")).replace("<", r"\u003c")
        return (
            f'{style}<div class="{self._kind} tex2jax_ignore">'
            f"{self._still('mech-figure mech-still')}"
            f'<script type="application/json">{declaration}</script></div>'
        )

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        # The Python twin of the page's code lets a test replay the picture from a built notebook.
        twin = {"mechlib": {"python": self._python, "kind": self._kind}} if self._kind else {}
        return {"text/html": self._page(), "text/plain": repr(self)}, twin

    def _ipython_display_(self) -> None:
        """In a notebook: the still, and after it the widget, which removes the still if it starts."""
        if os.environ.get(STATIC):
            data, metadata = self._repr_mimebundle_()
            display(data, metadata=metadata, raw=True)
            return
        standby = f"mech-standby mech-for-{self._live.name}" if self._kind else ""
        figure = as_images(self._still(f"mech-figure tex2jax_ignore {standby}"))
        markup = f"<style data-mechlib>{stylesheet()}</style>{figure}"
        display({"text/html": markup, "text/plain": repr(self)}, raw=True)
        if self._kind:
            display(widget_view(self._live.box), raw=True)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._spec['description']}>"


class Figure(_Picture):
    """A still drawing or graph, made of `Scene` and `Plot` panels. A solid scene can be turned.

    `description` says what it shows, for readers who cannot see it. `caption` goes beneath.
    A solid machine that has a `name` is shown under it in the book's gallery.
    """

    def __init__(self, *panels: Panel, description: str, caption: str = "", name: str = "") -> None:
        super().__init__(caption, description, panels)
        if name and self._kind is None:
            raise ValueError(f"name={name!r} is for the gallery, which shows only solid scenes")
        self._spec["name"] = name

    def _repr_html_(self) -> str:
        return self._page()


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
