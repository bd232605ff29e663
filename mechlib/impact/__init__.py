"""Blows in machines (Poncelet IV)."""

from mechlib.impact._collisions import Blow, collide
from mechlib.impact._hammers import Hammer
from mechlib.impact._presses import FlyPress, PressStroke
from mechlib.impact._stamps import CamShaft, EnergyAccount, Stamp

__all__ = [
    "Blow",
    "CamShaft",
    "EnergyAccount",
    "FlyPress",
    "Hammer",
    "PressStroke",
    "Stamp",
    "collide",
]
