"""Lever brakes against hand calculations and a band of many short links."""

import numpy as np
import pytest

from mechlib.friction import BandBrake, BlockBrake

BLOCK = {"radius": 0.15, "friction": 0.4, "lever": 0.8, "normal_arm": 0.2}
BAND = {"radius": 0.15, "friction": 0.3, "lever": 0.6, "wrap": 4.0, "slack_arm": 0.2}


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("offset", [-0.1, 0.0, 0.3])
def test_the_forces_on_a_blocks_lever_have_no_moment(offset, reverse):
    brake = BlockBrake(**BLOCK, friction_arm=offset)
    rubbing = brake.torque(100, reverse=reverse) / 0.15
    on_block = [-rubbing if reverse else rubbing, rubbing / 0.4, 0]
    moment = np.cross([0.2, offset, 0], on_block) + np.cross([0.8, 0.5, 0], [0, -100, 0])
    assert moment == pytest.approx([0, 0, 0], abs=1e-10)


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("tight_arm", [-0.2, 0.0, 0.05, 0.1])
def test_a_band_matches_a_chain_of_short_links(tight_arm, reverse):
    lean = 0.3 * np.tan(4.0 / 2000 / 2)
    ends = [50.0, 50.0 * ((1 + lean) / (1 - lean)) ** 2000]
    against, helping = ends[::-1] if reverse else ends
    found = BandBrake(**BAND, tight_arm=tight_arm).force(np.ptp(ends) * 0.15, reverse=reverse)
    assert found == pytest.approx((against * 0.2 - helping * tight_arm) / 0.6, rel=1e-4)


@pytest.mark.parametrize(
    ("free", "locked"),
    [
        (BlockBrake(**BLOCK, friction_arm=0.49), BlockBrake(**BLOCK, friction_arm=0.51)),
        (BandBrake(**BAND, tight_arm=0.060), BandBrake(**BAND, tight_arm=0.061)),
    ],
)
def test_a_self_locking_brake_must_be_held_off_and_still_slips_backwards(free, locked):
    assert not free.self_locking
    assert locked.self_locking
    assert locked.force(40) < 0 < free.force(40)
    assert locked.torque(locked.force([10, 40], reverse=True), reverse=True) == pytest.approx(
        [10, 40]
    )
    with pytest.raises(ValueError, match="self-locks"):
        locked.torque(100)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"wrap": 250}, "wrap = 250.*looks like degrees"),
        ({"wrap": 0}, "wrap = 0"),
        ({"friction": 0}, "friction = 0"),
        ({"tight_arm": 0.2}, "would not tighten"),
    ],
)
def test_an_impossible_band_is_refused(change, words):
    with pytest.raises(ValueError, match=words):
        BandBrake(**BAND | change)


def test_negative_loads_are_refused():
    with pytest.raises(ValueError, match="lift the brake off"):
        BlockBrake(**BLOCK).torque(-1)
    with pytest.raises(ValueError, match="reverse=True"):
        BlockBrake(**BLOCK).force(-1)
