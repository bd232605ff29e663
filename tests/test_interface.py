"""The public names and their arguments are a promise. `interface.txt` records it."""

import dataclasses
from pathlib import Path

import mechcourse
from booktools.reference.api import members, public_modules, signature


def interface():
    for module in [*public_modules(), mechcourse]:
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            yield signature(path, thing)
            yield from (signature(f"{path}.{key}", member) for key, member in members(thing))
            if dataclasses.is_dataclass(thing):
                computed = [f.name for f in dataclasses.fields(thing) if not f.init]
                yield from (f"{path}.{field}" for field in computed if field[0] != "_")


def test_the_interface_is_the_recorded_one():
    recorded = Path(__file__).with_name("interface.txt").read_text(encoding="utf-8").splitlines()
    assert sorted(set(recorded) - set(interface())) == [], "these were promised to users"
    assert sorted(set(interface()) - set(recorded)) == [], "record these if they are meant to last"
