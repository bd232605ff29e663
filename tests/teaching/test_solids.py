"""Solid parts against their known volumes and fits, and the page's picture against Python's."""

import base64
import io
import re
from math import pi

import numpy as np
import pytest
import sympy as sp
from PIL import Image

from booktools.authoring import inspection
from mechlib.teaching import Explorer, Figure, Slider, draw, solid
from mechlib.teaching.picture.solids import camera
from mechlib.teaching.picture.solids.raster import Layer

u, size = sp.symbols("u size", positive=True)
CUBE = [(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)]
FACES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]


def surfaces(picture, settings=None):
    frame = picture._model.frame(settings or picture._model.defaults)
    return list(
        camera.surfaces(picture._spec["panels"][0]["solid"], frame["panels"][0]["parts"], {})
    )


def built(*parts):
    return surfaces(Figure(solid.Scene(*parts), description="Parts."))


def inside(points, body):
    """Whether each point is within a closed surface: its faces then fill the point's whole sky."""
    corners = [body.mesh.quads[:, :3], body.mesh.quads[:, [0, 2, 3]]]
    for loop in (loop for cap in body.mesh.caps for loop in cap):
        corners.append(np.column_stack([np.full(len(loop), loop[0]), loop, np.roll(loop, -1)]))
    rays = body.points[np.vstack(corners)][None] - points[:, None, None]
    a, b, c = np.moveaxis(rays / np.linalg.norm(rays, axis=-1, keepdims=True), 2, 0)
    spread = 1 + (a * b).sum(-1) + (b * c).sum(-1) + (c * a).sum(-1)
    return np.arctan2((a * np.cross(b, c)).sum(-1), spread).sum(axis=1) > pi


def overlap(these, those):
    def near(points, body):
        return points[((points > body.points.min(0)) & (points < body.points.max(0))).all(axis=1)]

    points = np.vstack([body.points for body in these])
    return sum(inside(near(points, body)[::3], body).sum() for body in those)


@pytest.mark.parametrize(
    ("part", "volume"),
    [
        (solid.Block((1, 2, 3), (2, 3, 4)), 24),
        (solid.Shaft((0, 0, 0), (1, 2, 2), 2, bore=1), 9 * pi),
        (solid.Bar((0, 0), (3, 4), (2, 0.5)), 5),
        (solid.Ball((5, 0), 3), 36 * pi),
        (solid.Turned([(0, 0), (0, 3), (2, 0)]), 4 * pi),
        (solid.Turned(draw.Circle((3, 0), 1), arc=(0, sp.pi)), 3 * pi**2),
        (
            solid.Extruded(draw.Box((0, 0), (4, 4)), 2, holes=[draw.Circle((1, 0), 0.5)]),
            32 - pi / 2,
        ),
        (solid.Link((0, 0), (0, 5), radius=1, thickness=2), 20 + 2 * pi),
        (solid.Strip(solid.Path(draw.polar(2, u), over=(u, 0, 3)), width=1, thickness=0.1), 0.6),
        (solid.Rope((0, 0), (0, 1), (0, 1), (0, 4), radius=1), 8 * 2**0.5),  # an octagon
        (solid.Loft([(0, 0, u), (1, 0, u), (0, u, u)], over=(u, 1, 3)), 2),
        (solid.Mesh(CUBE, [t for f in FACES for t in (f[:3], (f[0], *f[2:]))]), 1),
    ],
)
def test_a_part_is_closed_faces_outwards_and_has_its_volume(part, volume):
    assert sum(body.mesh.volume for body in built(part)) == pytest.approx(volume, rel=0.02)


def test_placing_points_the_axes_and_turns_right_handed():
    def tip(**placing):
        return built(solid.Body(solid.Ball((1, 2, 3), 0.1), **placing))[0].matrix[:, 3]

    assert tip(axis="y") == pytest.approx([1, 3, -2])
    assert tip(axis="x", at=(10, 0)) == pytest.approx([13, 2, -1])
    assert tip(turn=sp.pi / 2) == pytest.approx([-2, 1, 3])
    assert tip(axis="x", across=(5, 1, 0)) == pytest.approx([3, 1, 2])


def test_a_thread_has_its_lead_and_hand_and_fits_its_nut():
    thread = {"lead": 0.5, "length": 2, "depth": 0.1, "starts": 2}
    for hand in (1, -1):
        x, y, z = built(solid.Thread(1, **thread | {"lead": hand * 0.5}))[0].points[80:-80:4].T
        assert np.polyfit(np.unwrap(np.arctan2(y, x)), z, 1)[0] == pytest.approx(hand * 0.25 / pi)
    nut = built(solid.Thread(1, inside=True, **thread))
    screwed_in = built(solid.Thread(1, **thread, turn=1, at=(0, 0, 0.25 / pi)))
    assert overlap(screwed_in, nut) == 0
    assert overlap(built(solid.Thread(1, **thread, turn=1)), nut) > 0


@pytest.mark.parametrize("turn", [0, 0.13, 1])
def test_meshed_teeth_clear_each_other_and_others_clash(turn):
    cone = sp.atan2(16, 28)
    pairs = [
        (
            solid.ToothedWheel(20, 1, 0.2, turn=turn),
            lambda slip: solid.ToothedWheel(
                30,
                1.5,
                0.3,
                at=draw.polar(2.5, 0.4),
                turn=solid.meshed(turn, 20, 30, towards=0.4) + slip,
            ),
        ),
        (
            solid.ToothedWheel(16, 1.6, 1, cone=cone, axis="x", across="-y", turn=turn),
            lambda slip: solid.ToothedWheel(
                28,
                2.8,
                1.2,
                cone=sp.pi / 2 - cone,
                axis="-y",
                across="x",
                turn=solid.meshed(turn, 16, 28) + slip,
            ),
        ),
    ]
    for driver, mate in pairs:
        assert overlap(built(driver), built(mate(0))) == 0
        assert overlap(built(driver), built(mate(0.1))) > 0


def test_a_cut_shows_a_face_only_where_there_is_metal():
    tube = solid.Cut(solid.Shaft((0, -1), (0, 1), 1, bore=0.5))
    layer, view = Layer(40, 40), np.array([[10.0, 0, 0, 20], [0, -10, 0, 20], [0, 0, 10, 0]])
    layer.draw(built(tube)[0], view, 1)
    row = slice(20 * 40, 21 * 40)
    assert layer.owner[row].tolist() == [0] * 10 + [-1] * 5 + [1] * 10 + [-1] * 5 + [0] * 10
    assert layer.depth[row][[12, 20]] == pytest.approx([0, -5], abs=0.1)


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (lambda: solid.Shaft((0, 0), (0, 0), 1), "two ends"),
        (lambda: solid.Shaft((0, 0), (1, 0), 1, bore=2), "wall = -1"),
        (lambda: solid.Block((0, 0), (1, 1)), "size along z"),
        (lambda: solid.Ball((0, 0, 0, 0), 1), "not a point"),
        (lambda: solid.Ball((0, 0), "big"), "radius = 'big'"),
        (lambda: solid.Ball((0, 0), 1, material="gold"), "gold.*brass"),
        (lambda: solid.Ball((0, 0), 1, colour="red"), "not {'colour'}"),
        (lambda: solid.Ball((0, 0), 1, axis="up"), "not a direction"),
        (lambda: solid.Ball((0, 0), 1, when=u + 1), "not a condition"),
        (lambda: solid.Turned([(0, 0), (1, 1)]), "three or more"),
        (lambda: solid.Rope((0, 0), radius=1), "two or more points"),
        (lambda: solid.ToothedWheel(12.5, 1, 1), "whole number"),
        (lambda: solid.Mesh(CUBE, [(0, 1, 8)]), "below 8"),
        (lambda: solid.Cut(solid.Cut(solid.Ball((0, 0), 1))), "two cuts"),
        (lambda: built(draw.Circle((0, 0), 1)), "not a solid part"),
        (lambda: built(solid.Label((0, 0), "alone")), "at least one part"),
        (lambda: built(solid.Ball((0, 0), 1), solid.Ball((0, 0), size)), r"part 2 \(Ball\).*size"),
        (lambda: built(solid.Ball((0, 0), 1), solid.Handle((0, 0), size)), "no slider sets size"),
        (lambda: built(solid.Ball((0, 0), 1, when=False)), "no solid part can be seen"),
    ],
)
def test_a_bad_declaration_says_what_is_wrong(declare, message):
    with pytest.raises(ValueError, match=message):
        declare()


def test_a_part_that_is_undefined_at_the_start_is_named():
    scene = solid.Scene(solid.Ball((sp.sqrt(size - 2), 0), 1))
    with pytest.raises(ValueError, match=r"finite.*part 1 \(Ball\)"):
        Explorer("A ball", scene, controls=[Slider(size, "size", 1, 3, 1)], description="A ball.")


def pixels(address):
    image = Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2]))).convert("RGBA")
    return np.asarray(
        Image.alpha_composite(Image.new("RGBA", image.size, "white"), image), dtype=float
    )


def sharp(page):
    page.wait_for_function("document.querySelector('canvas').dataset.sharpness >= 2")
    return pixels(page.locator("canvas").first.evaluate("canvas => canvas.toDataURL()"))


def test_the_page_draws_what_python_does(machine, opened):
    still = pixels(re.findall(r'href="(data:image/webp[^"]*)"', machine._page())[0])
    with opened(machine, width=660 + 16 + 22) as page:
        drawn = sharp(page)
        assert inspection.explorer_problems(page, [machine._model]) == []
    assert drawn.shape == still.shape
    assert (drawn.min(axis=2) < 250).mean() > 0.01
    assert (np.abs(drawn - still).max(axis=2) > 60).mean() < 0.005


def test_the_view_turns_by_drag_and_key_the_cut_closes_and_reset_undoes_it_all(press, opened):
    with opened(press) as page:
        pictures = [sharp(page)]
        for act in (
            lambda: page.locator("canvas").press("ArrowLeft"),
            lambda: (
                page.mouse.move(100, 200),
                page.mouse.down(),
                page.mouse.move(160, 230),
                page.mouse.up(),
            ),
            lambda: page.get_by_role("checkbox", name="Cut away").uncheck(),
            lambda: page.get_by_role("button", name="Reset").click(),
        ):
            act()
            page.wait_for_timeout(400)
            pictures.append(sharp(page))
    assert len({picture.tobytes() for picture in pictures[:4]}) == 4
    assert (pictures[4] == pictures[0]).all()


def test_a_figure_turns_too_and_its_labels_stay_text(opened):
    text = "</text><img src=x> M_{L}"
    figure = Figure(solid.Scene(solid.Ball((0, 0), 1, label=text)), description=text, caption=text)
    with opened(figure) as page:
        sharp(page)
        assert page.locator("img[src=x]").count() == 0
        assert page.locator(".mech-solid text").text_content() == "</text><img src=x> ML"
