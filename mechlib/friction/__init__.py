"""Friction in machine elements (Poncelet III)."""

from mechlib.friction._bearings import journal_torque, pivot_torque, wheel_resistance
from mechlib.friction._brakes import BandBrake, BlockBrake
from mechlib.friction._cones import flank_torque
from mechlib.friction._planes import GuideForces, Wedge, guide_forces, incline_force
from mechlib.friction._radicals import LinearRule, linear_radical
from mechlib.friction._ropes import COULOMB_ROPES, Rope, capstan_ratio, rolling_resistance
from mechlib.friction._screws import Screw
from mechlib.friction._tackle import BeltTensions, belt_power, belt_tensions, tackle_tensions
from mechlib.friction._teeth import mesh_loss, tooth_force_ratio
from mechlib.friction._windlasses import ShaftForce, bearing_loads, windlass_effort

__all__ = [
    "BandBrake",
    "BeltTensions",
    "BlockBrake",
    "COULOMB_ROPES",
    "GuideForces",
    "LinearRule",
    "Rope",
    "Screw",
    "ShaftForce",
    "Wedge",
    "bearing_loads",
    "belt_power",
    "belt_tensions",
    "capstan_ratio",
    "flank_torque",
    "guide_forces",
    "incline_force",
    "journal_torque",
    "linear_radical",
    "mesh_loss",
    "pivot_torque",
    "rolling_resistance",
    "tackle_tensions",
    "tooth_force_ratio",
    "wheel_resistance",
    "windlass_effort",
]
