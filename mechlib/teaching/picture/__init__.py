"""The machinery behind `Explorer` and `Figure`. Chapters import `mechlib.teaching.draw`."""

__all__: list[str] = []
