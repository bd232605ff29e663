"""Work, energy and inertia in running machines (Poncelet I, II.132-163; Boulanger 12)."""

from mechlib.dynamics._drives import Motor, Stage, Transmission
from mechlib.dynamics._inertia import Body
from mechlib.dynamics._running import can_start, run_up_time
from mechlib.dynamics._traction import TrainMotion, start_train
from mechlib.dynamics._work import velocity_after, work_done

__all__ = [
    "Body",
    "Motor",
    "Stage",
    "TrainMotion",
    "Transmission",
    "can_start",
    "run_up_time",
    "start_train",
    "velocity_after",
    "work_done",
]
