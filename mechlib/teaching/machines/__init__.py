"""Machines that more than one page shows. Each returns parts for a `solid.Scene`."""

from mechlib.teaching.machines._beam_engine import beam_engine
from mechlib.teaching.machines._engine import steam_engine
from mechlib.teaching.machines._fusee import fusee_clock
from mechlib.teaching.machines._governor import flyball_governor
from mechlib.teaching.machines._sawmill import sawmill

__all__ = ["beam_engine", "flyball_governor", "fusee_clock", "sawmill", "steam_engine"]
