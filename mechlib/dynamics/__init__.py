"""Work, energy and inertia in running machines (Poncelet I, II.132-163; Boulanger 12)."""

from mechlib.dynamics._drives import *  # noqa: F403
from mechlib.dynamics._inertia import *  # noqa: F403
from mechlib.dynamics._running import *  # noqa: F403
from mechlib.dynamics._traction import *  # noqa: F403
from mechlib.dynamics._work import *  # noqa: F403
