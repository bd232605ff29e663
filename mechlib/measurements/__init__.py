"""Read measurements from files, as people and their programs save them.

Workbooks and code pages need the `measurements` extra: `pip install "mechlib[measurements]"`.
"""

from mechlib.measurements._reader import read_table
from mechlib.measurements._table import Table

__all__ = ["Table", "read_table"]
