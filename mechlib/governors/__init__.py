"""Devices that limit or regulate speed (Poncelet II.1-48)."""

from mechlib.governors._centrifugal import CentrifugalGovernor, HartnellGovernor, PorterGovernor
from mechlib.governors._flies import FanFly
from mechlib.governors._pump import PumpRegulator
from mechlib.governors._torsion import RegulatorMotion, SpringDrum, SpringRegulator

__all__ = [
    "CentrifugalGovernor",
    "FanFly",
    "HartnellGovernor",
    "PorterGovernor",
    "PumpRegulator",
    "RegulatorMotion",
    "SpringDrum",
    "SpringRegulator",
]
