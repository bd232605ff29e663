"""Blows in machines (Poncelet IV)."""

from mechlib.impact._collisions import *  # noqa: F403
from mechlib.impact._hammers import *  # noqa: F403
from mechlib.impact._presses import *  # noqa: F403
from mechlib.impact._stamps import *  # noqa: F403
