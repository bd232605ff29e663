"""The machinery behind `mechlib.teaching.solid`.

`assembly`, `mesh`, `camera`, `raster` and `shading` each have a twin of the same name in
JavaScript, beside them, which takes the same steps in the page.
"""

__all__: list[str] = []
