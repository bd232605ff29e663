import numpy as np
import pytest
from scipy.integrate import solve_ivp

from mechlib.dynamics import Motor, can_start, run_up_time

TURN = np.linspace(0, 2 * np.pi, 721)
WHEEL = Motor(stall_torque=600, free_speed=25)


def net(angle, load=0.9):
    return np.maximum(np.sin(angle), 0) - load / np.pi


@pytest.mark.parametrize("inertia", [0.1, 10])
def test_starts_agree_with_releasing_the_shaft(inertia):
    def stops(_, state):
        return state[1] + 1e-9

    stops.terminal = True
    starts = can_start(TURN, net(TURN))
    assert starts.any()
    for i in range(0, 720, 25):
        run = solve_ivp(
            lambda _, y: [y[1], net(y[0]) / inertia],
            (0, 15 * np.sqrt(inertia)),
            [TURN[i], 0],
            events=stops,
            rtol=1e-6,
        )
        assert starts[i] == (run.status == 0)


@pytest.mark.parametrize("seed", range(10))
def test_any_surplus_gives_a_start_and_a_deficit_none(seed):
    random = np.random.default_rng(seed)
    ripple = sum(random.normal() * np.sin(k * TURN + random.uniform(0, 7)) for k in range(1, 5))
    assert can_start(TURN, ripple + 0.01).any()
    assert not can_start(TURN, ripple).any()
    assert not can_start(TURN, ripple - 0.01).any()


def test_a_dip_between_samples_stops_the_machine():
    # From the first start the work is positive at every later sample, but -0.5 at angle 2.
    assert not can_start([0, 1, 3, 4], [3, -2, 2, 3])[0]
    assert can_start([0, 1, 3, 4], [5, -2, 2, 5])[0]


@pytest.mark.parametrize("exponent", [0.5, 1, 2])
def test_run_up_time_agrees_with_a_simulation(exponent):
    motor = Motor(stall_torque=600, free_speed=25, exponent=exponent)
    times = [0, 1, 5]
    run = solve_ivp(
        lambda _, y: (motor.torque(y) - 200) / 100,
        (0, 5),
        [0],
        t_eval=times,
        rtol=1e-10,
        atol=1e-12,
    )
    assert run_up_time(motor, run.y[0], inertia=100, torque=200) == pytest.approx(times, rel=1e-6)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: run_up_time(WHEEL, 12.5, inertia=100, torque=300), "only approaches 12.5"),
        (lambda: run_up_time(WHEEL, 1, inertia=100, torque=700), "stalls"),
        (lambda: run_up_time(WHEEL, 1, inertia=0), "inertia = 0"),
        (lambda: run_up_time(600, 1, inertia=1), "give a Motor"),
        (lambda: can_start([0, 1], [1]), "equal length"),
        (lambda: can_start([1, 0], [1, 1]), "must rise"),
        (lambda: can_start([0, 1], [1, np.nan]), "torque"),
    ],
)
def test_impossible_input_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()
