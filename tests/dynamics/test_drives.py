import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from mechlib.dynamics import Motor, Stage, Transmission

WHEEL = Motor(stall_torque=6000, free_speed=2.5)
stages = st.builds(
    Stage, ratio=st.floats(0.2, 5), efficiency=st.floats(0.3, 1), drag=st.floats(0, 50)
)
drives = st.lists(stages, min_size=1, max_size=5).map(Transmission)


@pytest.mark.parametrize("exponent", [0.5, 1, 2])
def test_the_peak_is_where_a_search_finds_it(exponent):
    motor = Motor(stall_torque=10, free_speed=3, exponent=exponent)
    speeds = np.linspace(0, 3, 30_001)
    assert motor.peak_speed == pytest.approx(speeds[motor.power(speeds).argmax()], abs=1e-4)


def test_a_loaded_motor_settles_at_its_steady_speed():
    motor = Motor(stall_torque=10, free_speed=3, exponent=2)
    run = solve_ivp(lambda _, speed: motor.torque(speed) - 4, (0, 10), [0], rtol=1e-9, atol=1e-9)
    assert motor.speed_under(4) == pytest.approx(run.y[0, -1])
    assert motor.speed_under([0, 10]) == pytest.approx([3, 0])


def test_drag_is_geared_like_any_other_torque():
    drive = Transmission([Stage(ratio=4, efficiency=0.5, drag=1), Stage(ratio=2, drag=3)])
    assert drive.input_torque([0, 10]) == pytest.approx([25, 185])


@given(drive=drives, torque=st.floats(0, 1e3))
def test_the_two_passes_invert_each_other_and_create_no_work(drive, torque):
    assert drive.output_torque(drive.input_torque(torque)) == pytest.approx(torque, abs=1e-6)
    assert 0 <= drive.efficiency(torque) <= 1 + 1e-12


def test_efficiency_at_no_load_is_the_limit():
    assert Transmission([Stage(ratio=3, efficiency=0.9)] * 2).efficiency(0) == pytest.approx(0.81)
    assert Transmission([Stage(ratio=3, drag=1)]).efficiency(0) == 0
    assert Transmission([Stage(ratio=3)]).efficiency([0, 7]) == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: WHEEL.speed_under(6001), "stalls"),
        (lambda: WHEEL.power(3), "free speed"),
        (lambda: Motor(stall_torque=1, free_speed=1, exponent=0), "exponent = 0"),
        (lambda: Stage(ratio=2, efficiency=1.1), "no stage creates work"),
        (lambda: Stage(ratio=2, drag=-1), "drag = -1"),
        (lambda: Transmission([]), "one or more"),
        (lambda: Transmission(Stage(ratio=2)), "one or more"),
        (lambda: Transmission([Stage(ratio=2, drag=5)]).output_torque(4), "unloaded stages"),
    ],
)
def test_impossible_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
