"""Cranks, connecting rods, beams and the universal joint (Poncelet II.49-74)."""

from mechlib.linkages._cranks import crank_torque
from mechlib.linkages._joint import JointMotion, double_joint, joint_acceleration, universal_joint
from mechlib.linkages._rods import LinkageMotion, beam_engine, slider_crank

__all__ = [
    "JointMotion",
    "LinkageMotion",
    "beam_engine",
    "crank_torque",
    "double_joint",
    "joint_acceleration",
    "slider_crank",
    "universal_joint",
]
