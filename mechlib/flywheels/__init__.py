"""Size a flywheel, and see that it holds together (Poncelet I.38, II.75-105)."""

from mechlib.flywheels._cycle import *  # noqa: F403
from mechlib.flywheels._engine import *  # noqa: F403
from mechlib.flywheels._sizing import *  # noqa: F403
from mechlib.flywheels._strength import *  # noqa: F403
