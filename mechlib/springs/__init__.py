"""Strength, stiffness and stored energy of springs (Boulanger 1-6, 13-20)."""

from mechlib.springs._coil import *  # noqa: F403
from mechlib.springs._helix import *  # noqa: F403
from mechlib.springs._leaf import *  # noqa: F403
from mechlib.springs._materials import *  # noqa: F403
from mechlib.springs._spiral import *  # noqa: F403
