"""Friction in machine elements (Poncelet III)."""

from mechlib.friction._bearings import *  # noqa: F403
from mechlib.friction._cones import *  # noqa: F403
from mechlib.friction._planes import *  # noqa: F403
from mechlib.friction._radicals import *  # noqa: F403
from mechlib.friction._ropes import *  # noqa: F403
from mechlib.friction._screws import *  # noqa: F403
from mechlib.friction._tackle import *  # noqa: F403
from mechlib.friction._teeth import *  # noqa: F403
from mechlib.friction._windlasses import *  # noqa: F403
