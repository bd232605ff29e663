"""What holds for every topic: exact numbers, wrong objects, shapes, masks and degrees.

`CASES` has sound arguments for each public function and class, and for the methods of a class.
A call takes those that its signature names.
"""

import dataclasses
import inspect
import itertools
import subprocess
import sys
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp

from mechlib import (
    dynamics,
    flywheels,
    friction,
    fusee,
    gearing,
    governors,
    impact,
    linkages,
    springs,
    units,
    vibration,
)
from mechlib.friction import ShaftForce

TURN = np.linspace(0, 2 * np.pi, 13)
COILS = np.linspace(0, 8 * np.pi, 201)
SPRING, ROPE = fusee.LinearSpring(0.05), friction.COULOMB_ROPES["white 15"]
BARREL = {"spring": SPRING, "setup": 10.0, "barrel_radius": 0.025, "centre_distance": 0.06}
FUSEE = fusee.Fusee(torque=0.8, wound=30.0, **BARREL | {"setup": 16.0})
HELVE = dynamics.Body.wire([(0, 0, 0), (3, 0, 0)], area=0.1, density=800)
SHAFT = impact.CamShaft(inertia=300, radius=0.4, cams=3)
CYCLE = {"angle": TURN, "torque": 2 + np.sin(TURN)}
JOURNAL = {"journal_radius": 0.01, "journal_friction": 0.15}


def case(thing, *, then="", **arguments):
    """`thing` with its arguments, and then those of its methods, as "load=1 angle=0.5"."""
    later = {key: float(value) for key, value in (word.split("=") for word in then.split())}
    return thing, arguments, later


def words(text):
    return case(None, then=text)[2]


CASES = [
    case(units.to_si, value=2.0, unit="mm"),
    case(units.from_si, value=2.0, unit="mm"),
    case(dynamics.work_done, distance=[0, 1, 2], force=[1, 2, 4], angle=0.5),
    case(dynamics.velocity_after, **words("work=16 mass=2 velocity=3")),
    case(dynamics.can_start, **CYCLE),
    case(
        dynamics.run_up_time,
        motor=dynamics.Motor(stall_torque=600, free_speed=25),
        **words("speed=5 inertia=100 torque=300"),
    ),
    case(
        dynamics.start_train,
        mass=[1, 1, 1],
        **words("t=0.2 force=9 stiffness=50 friction=0.01 starting_friction=0.02 damping=1"),
    ),
    case(
        dynamics.Motor, **words("stall_torque=9 free_speed=2 exponent=2"), then="speed=1 torque=3"
    ),
    case(dynamics.Stage, **words("ratio=4 efficiency=0.9 drag=1")),
    case(dynamics.Transmission, stages=[dynamics.Stage(ratio=4)], then="torque=3"),
    case(dynamics.Body, mass=2.0, centre=[1, 0, 0], tensor=np.eye(3), then="angle=0.5"),
    case(dynamics.Body.bar, section="ellipse", **words("length=1 width=2 depth=1 density=9")),
    case(dynamics.Body.wire, points=[(0, 0, 0), (3, 0, 0)], area=0.1, density=800),
    case(flywheels.energy_swing, **CYCLE),
    case(flywheels.torque_cycle, **CYCLE, then="inertia=2 mean_speed=9"),
    case(
        flywheels.pressure_cycle,
        angle=TURN,
        pressure=2e5 + 1e5 * np.cos(TURN - 0.4),
        firing=[0, 2],
        columns="cycles",
        **words("bore=0.07 stroke=0.06 rod=0.11 reciprocating_mass=1 speed=99 beneath=1e5"),
        **words("top=0.1 strokes=2 cylinders=2"),
    ),
    case(flywheels.required_inertia, **words("swing=9 mean_speed=9 fluctuation=0.1")),
    case(flywheels.size_rim, **words("inertia=9 radius=1 density=7100 aspect=2")),
    case(
        flywheels.Rim,
        **words("radius=2 depth=0.2 width=0.2 density=7100"),
        then="speed=8 stress=1e6 poisson=0.3 arms=6 torque=9e3 hub_radius=0.3",
    ),
    case(
        flywheels.PistonEngine,
        **words("crank=0.4 rod=2 force=2e4 piston_mass=200 rod_inertia=9 beam=2 link=1"),
        rod_centre=0.7,
        then="angle=0.5 inertia=9e3 start_speed=5 mean_speed=5 fluctuation=0.1",
    ),
    case(friction.journal_torque, flats=(0.6, 0.7), **words("load=9 radius=0.02 friction=0.1")),
    case(friction.pivot_torque, **words("load=9 radius=0.03 friction=0.1 inner_radius=0.01")),
    case(
        friction.wheel_resistance,
        **JOURNAL | words("load=900 radius=0.6 arm=0.01 weight=9 step=0.01 friction=0.6"),
    ),
    case(
        friction.flank_torque,
        uniform="wear",
        **words("load=9 inner_radius=0.04 outer_radius=0.1 friction=0.2 flank_angle=1 lead=0.01"),
    ),
    case(friction.incline_force, **words("load=9 angle=0.5 friction=0.2 pull_angle=0.1")),
    case(
        friction.Wedge,
        **words("angle=1.3 back_angle=1.5 friction=0.1 back_friction=0.1"),
        then="force=9 normal=9 bed_friction=0.1",
    ),
    case(
        friction.guide_forces,
        **words("load=9 offset=1 height=0.5 length=1 friction=0.2 cam_friction=0.1 width=0.1"),
    ),
    case(friction.linear_radical, least_ratio=1.0, greatest_ratio=4.0),
    case(
        friction.Rope,
        **words("diameter=0.02 constant=2 proportional=0.01"),
        then="tension=9 diameter=0.03 exponent=2",
    ),
    case(
        friction.BlockBrake,
        **words("radius=0.15 friction=0.4 lever=0.8 normal_arm=0.2 friction_arm=0.1"),
        then="force=100 torque=40",
    ),
    case(
        friction.BandBrake,
        **words("radius=0.15 friction=0.3 lever=0.6 wrap=4 slack_arm=0.2 tight_arm=0.02"),
        then="force=100 torque=40",
    ),
    case(friction.capstan_ratio, friction=0.3, angle=3.0),
    case(friction.rolling_resistance, **words("load=9 radius=1 arm=0.1 height=2 friction=0.5")),
    case(friction.Screw, **words("radius=2 lead=1 friction=0.1 flank_angle=0.5"), then="load=9"),
    case(friction.tackle_tensions, rope=ROPE, **JOURNAL | words("load=800 strands=4 radius=0.06")),
    case(
        friction.belt_power,
        **words(
            "speed=9 tight_tension=400 friction=0.3 angle=3 mass_per_length=0.1 groove_angle=1"
        ),
    ),
    case(
        friction.belt_tensions,
        rope=ROPE,
        **JOURNAL | words("torque=9 rest_tension=400 radius=0.2 driver_radius=0.3 load=9"),
        **words("centre_distance=3 friction=0.3"),
    ),
    case(
        friction.tooth_force_ratio,
        **words("distance=0.02 radius=0.3 mate_radius=0.1 pressure_angle=0.35 friction=0.1"),
    ),
    case(
        friction.mesh_loss,
        **words("teeth=60 mate_teeth=20 friction=0.1 pressure_angle=0.35 approach=0.5 recess=0.5"),
    ),
    case(ShaftForce, **words("force=9 radius=0.1 angle=0.5 position=0.2")),
    case(friction.bearing_loads, forces=[ShaftForce(force=9)]),
    case(
        friction.windlass_effort,
        forces=[ShaftForce(force=900, radius=0.1)],
        rope=ROPE,
        **JOURNAL | words("radius=0.4 angle=0.5 position=0.2 torque=1"),
    ),
    case(fusee.LinearSpring, stiffness=0.1, then="angle=4 energy=2"),
    case(
        fusee.MeasuredSpring,
        angles=[2, 4, 6, 8],
        torques=[2, 3, 4, 5],
        terms=2,
        then="angle=4 energy=2",
    ),
    case(fusee.Fusee, **BARREL, **words("torque=0.4 friction=0.01 wound=30"), then="angle=2"),
    case(fusee.CuttingPlan, fusee=FUSEE, cord=0.001, pitch=0.0015),
    case(
        fusee.FuseePart,
        plan=fusee.CuttingPlan(FUSEE, cord=0.001, pitch=0.0015),
        hand="right",
        **words("bore=0.005 depth=0.001 collar=0.003"),
    ),
    case(fusee.wind_cord, groove=FUSEE.groove(np.linspace(0, 3, 30)), angle=2.0, **BARREL),
    case(fusee.balancing_angle, **CYCLE, spring=SPRING, setup=4.0, friction=0.1),
    case(fusee.rolling_wheels, **CYCLE, spring=SPRING, setup=4.0, centre_distance=0.08),
    case(gearing.belt_path, **words("radius=0.5 mate_radius=0.2 centre_distance=2")),
    case(gearing.pitch_cone_angle, shaft_angle=1.5, ratio=2.0),
    case(gearing.mating_profile, profile=[(0, 8), (0, 9), (0, 10)], radius=10, mate_radius=30),
    case(
        gearing.driven_angle,
        profile=[(0, 0.8), (0, 0.9), (0, 1.0)],
        mate=[(0, -0.5), (0, -1.0), (0, -1.5)],
        **words("angle=0.1 centre_distance=2"),
    ),
    case(
        gearing.spur_mesh,
        **words("teeth=30 mate_teeth=50 module=0.004 pressure_angle=0.35 addendum=1"),
    ),
    case(gearing.least_teeth, **words("ratio=3 pressure_angle=0.35 addendum=1")),
    case(gearing.virtual_teeth, teeth=20.0, cone_angle=0.5),
    case(gearing.tooth_force, **words("torque=50 radius=0.04 pressure_angle=0.35 cone_angle=0.5")),
    case(
        governors.CentrifugalGovernor,
        **words("mass=10 arm=0.6 hinge=0.4 link=0.5 sleeve_mass=1 force=9 offset=0.01 bend=0.1"),
        then="angle=0.7 speed=6",
    ),
    case(
        governors.PorterGovernor,
        **words("mass=4 arm=0.4 link=0.3 sleeve_mass=30 force=9 pivot_radius=0.03"),
        sleeve_radius=0.05,
        then="radius=0.2",
    ),
    case(
        governors.HartnellGovernor,
        **words("mass=1.5 ball_arm=0.12 sleeve_arm=0.08 pivot_radius=0.12 stiffness=16e3"),
        **words("preload=980 sleeve_mass=2 force=9"),
        then="radius=0.13",
    ),
    case(
        governors.FanFly,
        **words("mass=1 drum_radius=0.01 inertia=0.02 vane_area=0.04 vane_radius=0.25"),
        then="t=2",
    ),
    case(
        governors.PumpRegulator,
        **words("flow=0.009 head=2 tank_area=1 float_area=0.2 draught=0.3 force=98"),
        then="surplus=0.2 rise=0.1 overspeed=0.1",
    ),
    case(
        governors.SpringDrum,
        **words("leaves=32 length=0.5 width=0.2 thickness=0.005 modulus=2e11"),
        then="force=8e3",
    ),
    case(
        governors.SpringRegulator,
        **words("driving_mass=2e4 driven_mass=5e3 stiffness=4e5 lag=0.2 limit=1e6"),
        then="t=0.05 force=8e3 load=9e3 velocity=4 tension=8e3 slip=0.01",
    ),
    case(impact.collide, **words("mass=3 velocity=2 struck_mass=1 restitution=0.5 drag=0.1")),
    case(impact.CamShaft, **words("inertia=300 radius=0.4 cams=3 load=9 drive_radius=1")),
    case(impact.Hammer, body=HELVE, arm=3.0, friction_arm=0.01, then="angle=0.1 speed=1"),
    case(impact.Stamp, **words("mass=40 lift=0.3 offset=0.4 height=0.5 length=1"), then="speed=1"),
    case(
        impact.FlyPress,
        screw=friction.Screw(radius=0.06, lead=0.15, friction=0.1),
        **words("mass=200 inertia=80 pivot_radius=0.02 pivot_friction=0.1"),
        then="drop=0.1 work=700 speed=4",
    ),
    case(linkages.crank_torque, phases=[0, 1.5], **words("angle=1 force=9 crank=0.2 rod=1")),
    case(linkages.universal_joint, angle=1.0, bend=0.5),
    case(linkages.joint_acceleration, angle=1.0, bend=0.5, speed=9.0),
    case(linkages.double_joint, angle=1.0, bend=0.5, second_bend=0.3, phase=0.2),
    case(linkages.slider_crank, **words("angle=1 crank=0.3 rod=1")),
    case(
        linkages.slider_crank_acceleration,
        **words("angle=1 crank=0.3 rod=1 speed=9 acceleration=2"),
    ),
    case(
        linkages.inertia_torque,
        **words("angle=1 crank=0.3 rod=1 speed=9 piston_mass=2 rod_mass=3"),
        **words("rod_centre=0.3 rod_inertia=0.4"),
    ),
    case(linkages.beam_engine, **words("angle=1 crank=0.5 rod=3 beam=2 link=1")),
    case(
        springs.CoilSpring,
        **words("turns=10 radius=0.01 wire_diameter=0.002 shear_modulus=8e10"),
        then="load=9 stress=1e8 end_turns=2 clash_allowance=0.2 density=7850 modulus=2e11 "
        "end_factor=1",
    ),
    case(
        springs.Helix,
        **words("length=14 free_height=0.2 free_angle=900 torsional_rigidity=1 bending_rigidity=2"),
        then="height=0.7 angle=900",
    ),
    case(
        springs.LeafSpring,
        **words("leaves=8 width=0.1 thickness=0.01 length=0.5 modulus=2e11"),
        then="load=9 stress=1e8",
    ),
    case(springs.energy_density, stress=4e8, modulus=2e11),
    case(springs.spring_mass, **words("energy=9 resilience=4e6 density=7800 form_factor=0.5")),
    case(
        springs.wind_spiral,
        centre_line=0.005 * np.array([np.cos(COILS), np.sin(COILS)]),
        mounting="floating",
        **words("angle=1 rigidity=1e-5"),
    ),
    case(
        springs.barrel_turns,
        **words("length=0.3 thickness=1.5e-4 barrel_radius=0.008 arbor_radius=0.0027"),
    ),
    case(
        vibration.reed_frequency,
        **words("length=0.05 width=0.003 thickness=3e-4 modulus=2e11 density=7850 tip_mass=1e-4"),
    ),
    case(
        vibration.Oscillator,
        **words("mass=2 stiffness=50 damping=1"),
        then="t=1 x0=0.1 v0=0.2 force=3 omega=4 friction=0.5",
    ),
    case(
        vibration.isolating_stiffness,
        **words("mass=40 omega=30 transmissibility=0.1 damping_ratio=0.05"),
    ),
    case(vibration.coupled_modes, mass=[1, 1], stiffness=[[2, -1], [-1, 2]], then="t=1 x0=1 v0=2"),
]
#: Arguments of methods that are no single numbers.
OTHERS = {
    "account": {"shaft": SHAFT},
    "fluctuation": {"shaft": SHAFT},
    "strike": {"depth": [0, 0.008], "force": [1e5, 0]},
    "moved": {"offset": [1, 2, 3]},
}
#: Single values that are never one case among many.
LISTS = {"windlass_effort", "tackle_tensions", "work_done", "Body.bar", "x0", "v0"}


def calls():
    for thing, arguments, later in CASES:
        yield thing.__qualname__, thing, arguments
        made = thing(**arguments) if later else None
        for name, _ in inspect.getmembers(type(made), inspect.isfunction):
            if name[0] != "_":
                method = getattr(made, name)
                wanted = inspect.signature(method).parameters
                given = {key: later[key] for key in wanted if key in later} | OTHERS.get(name, {})
                yield f"{type(made).__name__}.{name}", method, given


CALLS = {name: (call, given) for name, call, given in calls()}
every_call = pytest.mark.parametrize("name", CALLS)


def arrays(answer):
    """Every array and number in an answer."""
    if dataclasses.is_dataclass(answer):
        public = (field.name for field in dataclasses.fields(answer) if field.name[0] != "_")
        return [array for name in public for array in arrays(getattr(answer, name))]
    return [answer] if isinstance(answer, np.ndarray | np.generic | float | int) else []


def broadcasting(name):
    call, given = CALLS[name]
    parameters = inspect.signature(call).parameters
    return [
        key
        for key, value in given.items()
        if isinstance(value, float)
        and parameters[key].annotation in (np.typing.ArrayLike, np.typing.ArrayLike | None)
        and (name.startswith("Oscillator.") or not {name, key} & LISTS)
    ]


def test_no_function_is_left_out():
    topics = [dynamics, flywheels, friction, fusee, gearing, governors, impact, linkages, springs]
    functions = {
        name
        for topic in topics
        for name in topic.__all__
        if inspect.isfunction(thing := getattr(topic, name)) or hasattr(thing, "__post_init__")
    }
    assert functions - set(CALLS) == set()


@every_call
def test_sympy_numbers_count_as_floats(name):
    def exact(value):
        if isinstance(value, list | tuple | np.ndarray):
            return [exact(item) for item in value]
        return sp.Rational(str(value)) if isinstance(value, float | int | np.number) else value

    call, given = CALLS[name]
    ours = arrays(call(**{key: exact(value) for key, value in given.items()}))
    for found, expected in zip(ours, arrays(call(**given)), strict=True):
        assert np.asarray(found).dtype != object
        np.testing.assert_allclose(found, expected, rtol=1e-12)


@every_call
def test_a_wrong_object_is_refused_by_name(name):
    call, given = CALLS[name]
    motor = dynamics.Motor(stall_torque=9, free_speed=90)
    for key, value in given.items():
        wrongs = ["steel", sp.Symbol("x"), {"a": 1}, [[1], [1, 2], [3]], fusee.LinearSpring]
        wrongs += [HELVE if key == "motor" else motor]
        wrongs += [0.1, np.ones(3)] if dataclasses.is_dataclass(value) else []
        for wrong in wrongs:
            with pytest.raises(ValueError, match=key):
                call(**given | {key: wrong})


@every_call
def test_shapes_that_clash_are_named(name):
    call, given = CALLS[name]
    for first, second in itertools.combinations(broadcasting(name), 2):
        with pytest.raises(ValueError, match=rf"{first} has shape \(2,\) and {second} \(3,\)"):
            call(**given | {first: [given[first]] * 2, second: [given[second]] * 3})
    for key in set(given) - set(broadcasting(name)):
        if isinstance(given[key], float):
            with pytest.raises(ValueError, match=key):
                call(**given | {key: [given[key]] * 7})


@every_call
def test_a_mask_is_kept_or_refused(name):
    call, given = CALLS[name]
    for key in broadcasting(name):
        masked = np.ma.masked_invalid([given[key], np.nan, given[key]])
        plain = arrays(call(**given | {key: [given[key]] * 3}))
        for found, expected in zip(arrays(call(**given | {key: masked})), plain, strict=True):
            if np.ndim(expected):
                along = np.moveaxis(found.mask, found.shape.index(3), -1)
                assert np.all(along == masked.mask)
                np.testing.assert_allclose(found.compressed(), expected[~found.mask])
    for key, value in given.items():
        if isinstance(value, list | np.ndarray) and np.asarray(value).dtype != object:
            record = np.ma.array(value)
            call(**given | {key: record})
            record[1] = np.ma.masked
            with pytest.raises(ValueError, match=f"{key} has masked values"):
                call(**given | {key: record})


#: Springs are wound through any number of turns, so no one angle of theirs looks like degrees.
WOUND = ("LinearSpring", "MeasuredSpring", "Helix")
ANGLES = [
    (name, key)
    for name, (_, given) in CALLS.items()
    for key, value in given.items()
    if (key.endswith("angle") or key == "bend") and isinstance(value, float)
    if not name.startswith(WOUND)
]


@pytest.mark.parametrize(("name", "key"), ANGLES)
def test_an_angle_in_degrees_is_refused_as_such(name, key):
    call, given = CALLS[name]
    wound = name.startswith(("Fusee", "wind_", "capstan"))
    for degrees in (180, 360) if wound else (30, 45, 90):
        with pytest.raises(ValueError, match=f"{key} = {degrees}.*looks like degrees"):
            call(**given | {key: degrees})


def with_(name, key):
    call, given = CALLS[name]
    return lambda value: call(**given | {key: value})


@pytest.mark.parametrize(
    "degrees",
    [
        np.linspace(0, 360, 50),
        np.linspace(0, 720, 20001),
        np.arange(0, 360, 10),
        np.arange(-360, 360, 0.5),
        np.arange(181),
        [0, 90, 180, 270, 360],
    ],
)
def test_a_sweep_in_degrees_is_refused_as_such(degrees):
    torque = np.ones(len(degrees))
    for call in (
        partial(flywheels.energy_swing, torque=torque),
        partial(flywheels.torque_cycle, torque=torque),
        partial(dynamics.can_start, torque=torque),
        partial(fusee.balancing_angle, torque=torque, spring=SPRING, setup=4),
        with_("crank_torque", "angle"),
        with_("slider_crank", "angle"),
        with_("universal_joint", "angle"),
        with_("PistonEngine.surplus_work", "angle"),
    ):
        with pytest.raises(ValueError, match="runs from .* looks like degrees"):
            call(degrees)


@pytest.mark.parametrize(
    ("name", "key", "degrees"),
    [
        ("crank_torque", "phases", [0, 120, 240]),
        ("journal_torque", "flats", (45, 45)),
        ("work_done", "angle", [31.5, 28, 22.25]),
        ("capstan_ratio", "angle", 170),
        ("Fusee", "setup", 450),
        ("rolling_wheels", "setup", 180),
        ("MeasuredSpring", "angles", [100, 500, 1000, 1400]),
        ("MeasuredSpring", "angles", [360, 720, 1080, 1440]),
        ("energy_swing", "angle", 0.4 + np.linspace(0, 19, 13) ** 2 * 0.99),
    ],
)
def test_other_slips_of_degrees(name, key, degrees):
    with pytest.raises(ValueError, match="looks like degrees"):
        with_(name, key)(degrees)


@pytest.mark.parametrize("turns", [3, 10, 37.3, 57, 100, 115])
def test_many_turns_in_radians_are_no_slip(turns):
    angle = np.linspace(0, 2 * np.pi * turns, 400)
    swing = flywheels.energy_swing(angle, np.sin(angle / turns))
    assert swing == pytest.approx(2 * turns, rel=1e-4)
    for at in (angle, angle[-1], np.linspace(0, 30, 301), np.arange(50), 100.0, 1000.0):
        travel = linkages.slider_crank(at, crank=1, rod=1e9).travel
        assert travel == pytest.approx(1 - np.cos(at), abs=1e-8)
    assert friction.capstan_ratio(friction=0.1, angle=30) == pytest.approx(np.exp(3))
    assert dynamics.work_done(angle, 1, angle=angle / turns) == pytest.approx(0, abs=1e-4)


def test_a_spring_of_ones_own_still_serves():
    own = SimpleNamespace(**{n: getattr(SPRING, n) for n in ("torque", "slope", "energy", "angle")})
    design = fusee.Fusee(torque=0.4, **BARREL | {"spring": own})
    assert design.lever_arm(0) == pytest.approx(0.025 * 0.4 / 0.5)


def test_a_fusee_ends_where_it_is_fully_wound():
    full = 0.05 * (30**2 - 16**2) / 2 / 0.8
    assert FUSEE.barrel_angle(full) == pytest.approx(30)
    for method in (FUSEE.barrel_angle, FUSEE.lever_arm, FUSEE.radius, FUSEE.groove):
        with pytest.raises(ValueError, match="fully wound at 20.125 rad"):
            method([0, 1.001 * full])
    endless = dataclasses.replace(FUSEE, wound=None)
    assert endless.barrel_angle(42) == pytest.approx(40)


def test_topics_load_when_they_are_named():
    program = (
        "import sys, mechlib; assert 'scipy' not in sys.modules; mechlib.springs.CoilSpring; "
        "assert 'fusee' in dir(mechlib) and not hasattr(mechlib, 'spring'); "
        "assert 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
