"""Belts, rolling cones and the shapes of teeth (Poncelet II.106-131)."""

from mechlib.gearing._involute import (
    SpurMesh,
    ToothForce,
    least_teeth,
    spur_mesh,
    tooth_force,
    virtual_teeth,
)
from mechlib.gearing._layout import BeltPath, belt_path, pitch_cone_angle
from mechlib.gearing._profiles import Mate, driven_angle, mating_profile

__all__ = ["BeltPath", "Mate", "belt_path", "driven_angle", "mating_profile", "pitch_cone_angle"]
__all__ += ["SpurMesh", "ToothForce", "least_teeth", "spur_mesh", "tooth_force", "virtual_teeth"]
