"""Devices that limit or regulate speed (Poncelet II.1-48)."""

from mechlib.governors._centrifugal import *  # noqa: F403
from mechlib.governors._flies import *  # noqa: F403
from mechlib.governors._pump import *  # noqa: F403
from mechlib.governors._torsion import *  # noqa: F403
