"""Self-checks for the problem sets, and the marking that their hidden tests use.

An answer is a number, a sympy expression or a function. It is judged by its values, never by
how it is written or printed.
"""

from mechlib.teaching.coursework._hints import check_design, fingerprint, self_check
from mechlib.teaching.coursework._marks import mark, mark_design

__all__ = ["check_design", "fingerprint", "mark", "mark_design", "self_check"]
