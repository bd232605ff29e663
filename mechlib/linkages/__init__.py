"""Cranks, connecting rods, beams and the universal joint (Poncelet II.49-74)."""

from mechlib.linkages._cranks import crank_torque
from mechlib.linkages._joint import JointMotion, double_joint, joint_acceleration, universal_joint
from mechlib.linkages._rods import (
    LinkageAcceleration,
    LinkageMotion,
    beam_engine,
    inertia_torque,
    slider_crank,
    slider_crank_acceleration,
)

__all__ = [
    "JointMotion",
    "LinkageAcceleration",
    "LinkageMotion",
    "beam_engine",
    "crank_torque",
    "double_joint",
    "inertia_torque",
    "joint_acceleration",
    "slider_crank",
    "slider_crank_acceleration",
    "universal_joint",
]
