"""Typeset a sympy expression as a person would write it."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

import sympy as sp
from mpmath.libmp import prec_to_dps
from sympy.core.function import AppliedUndef
from sympy.core.mul import _keep_coeff
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE

_TRIGONOMETRIC = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sinh, sp.cosh, sp.tanh)
#: Symbols that open a product, in their order.
_LEADING = {name: i for i, name in enumerate(["eta", "zeta", "mu", "rho", "m", "g"])}


def _stem(factor: sp.Expr) -> str:
    """The letter of a symbol or its power, with no subscript; nothing for other factors."""
    base = factor.as_base_exp()[0]
    return str(base.name).partition("_")[0] if base.is_Symbol else ""


def _place(term: sp.Expr) -> tuple[bool, int, int]:
    """Where a term goes in a sum: highest derivative first, then the simplest, then any dots."""
    order = max((d.derivative_count for d in term.atoms(sp.Derivative)), default=0)
    size = sum(1 for _ in sp.preorder_traversal(term.as_coeff_Mul()[1])) - term.is_Number
    return bool(term.is_Order) or str(term) == r"\dots", -order, size


def _mixed(base: sp.Expr) -> bool:
    """Whether this is a sum with terms of both signs."""
    return bool(base.is_Add) and len({term.could_extract_minus_sign() for term in base.args}) == 2


def _greek(letter: re.Match[str]) -> str:
    """The command for a Greek letter typed as itself, as in the name ΔE."""
    _, case, _, name = unicodedata.name(letter[0]).lower().replace("lamda", "lambda").split()[:4]
    return rf"\{name.title() if case == 'capital' else name} "


def _gathered(expr: sp.Expr) -> sp.Expr:
    """Undo sympy's spreading of a number over a bracket: (2 a + 2 b) c is 2 (a + b) c."""
    coefficient, factors = expr.as_coeff_mul()
    sums = [factor.primitive() if factor.is_Add else (1, factor) for factor in factors]
    if all(number == 1 or not sp.S(number).is_Integer for number, _ in sums):
        return expr
    number = coefficient * sp.Mul(*(number for number, _ in sums))
    return _keep_coeff(number, sp.Mul(*(rest for _, rest in sums)))


class _Handwriting(LatexPrinter):
    """Dots for time derivatives, x for x(t), few brackets, and few leading minus signs."""

    def __init__(self, stand_ins: Mapping[sp.Basic, str]) -> None:
        super().__init__({"inv_trig_style": "full", "ln_notation": True})
        self.stand_ins = stand_ins

    def _print(self, expr: Any, **options: Any) -> str:
        if isinstance(expr, sp.Basic) and expr in self.stand_ins:
            return self.stand_ins[expr] + (f"^{{{options['exp']}}}" if options.get("exp") else "")
        return str(super()._print(expr, **options))

    def _print_Symbol(self, expr: sp.Symbol, style: str = "plain") -> str:
        if (stem := expr.name.rstrip("'")) != expr.name and "_" in stem:  # prime the letter itself
            letter, _, subscript = self._print(sp.Symbol(stem)).partition("_")
            return f"{letter}{expr.name[len(stem) :]}_{subscript}"
        tex = re.sub("[Α-ω]", _greek, super()._print_Symbol(expr, style))
        return re.sub(
            r"_\{([a-z]{3,}|up|in|on)\}", r"_{\\mathrm{\1}}", tex
        )  # a word, and not a product

    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        if list(expr.args) != list(sp.Add(*expr.args).args):
            return list(expr.args)  # built with evaluate=False: the author chose this order
        terms = sorted(super()._as_ordered_terms(expr, order=order), key=_place)
        lead = next((i for i, term in enumerate(terms) if not term.could_extract_minus_sign()), 0)
        return [terms.pop(lead), *terms]

    def _print_Add(self, expr: sp.Expr, order: str | None = None) -> str:
        pieces = []
        for term in self._as_ordered_terms(expr, order):
            negative = term.could_extract_minus_sign() and not term.is_Add
            tex = self._print(-term if negative else term)
            tex = rf"\left({tex}\right)" if (-term if negative else term).is_Add else tex
            pieces.append(f"{'-' if negative else '+'} {tex}")
        return " ".join(pieces).removeprefix("+ ")

    def _print_Mul(self, expr: sp.Expr) -> str:
        if expr == sp.Mul(*expr.args) and (gathered := _gathered(expr)) != expr:
            return self._print(gathered)
        coefficient, factors = expr.as_coeff_mul()
        squared = any(factor.is_Pow and factor.exp == 2 for factor in factors)
        if coefficient == sp.S.Half and squared and sp.denom(rest := sp.Mul(*factors)) == 1:
            return rf"\tfrac{{1}}{{2}} {self._print(rest)}"  # as an energy is written
        if coefficient.is_negative:
            for i, (base, power) in enumerate(factor.as_base_exp() for factor in factors):
                if _mixed(base) and power.is_odd:  # absorb the minus: -(r - 1) is 1 - r
                    flipped = [*factors[:i], (-base) ** power, *factors[i + 1 :]]
                    return str(self._print(_keep_coeff(-coefficient, sp.Mul(*flipped))))
        roots = [f for f in factors if f.is_Pow and abs(f.exp) == sp.S.Half]
        if len(roots) > 1:  # sympy splits the root of a product: put it together again
            under = sp.Mul(*(f.base ** (2 * f.exp) for f in roots))
            rest = sp.Mul(coefficient, *(f for f in factors if f not in roots))
            if rest.is_Rational and rest > 0 and under.as_coeff_Mul()[0] % rest.q == 0:
                under, rest = under / rest.q**2, rest * rest.q  # sqrt(2) / 2 is sqrt(1 / 2)
            lead = "" if rest == 1 else "- " if rest == -1 else self._print(rest) + " "
            lead = rf"\left({lead}\right)" if rest.is_Add else lead
            return rf"{lead}\sqrt{{{self._print(under)}}}"
        long = [factor for factor in factors if factor.is_Add and factor.count_ops() > 6]
        if len(long) == 1:  # write (a / b) (long sum), and not one tall fraction
            rest = sp.Mul(coefficient, *(factor for factor in factors if factor is not long[0]))
            if 1 not in sp.fraction(rest):
                return rf"{self._print(rest)} \left({self._print(long[0])}\right)"
        if coefficient > 0 and any(_stem(f) in _LEADING for f in factors):
            above, below = map(self._product, sp.fraction(expr, exact=True))
            return above if below == "1" else rf"\frac{{{above}}}{{{below}}}"
        if coefficient < 0 and not (-expr).is_Add:
            return f"- {self._print(-expr)}"
        return str(super()._print_Mul(expr))

    def _product(self, expr: sp.Expr) -> str:
        """A product with no fraction bar, in the customary order: μ m g h, and not g h m μ."""
        if not expr.is_Mul:
            return str(self._print(expr))

        def place(factor: sp.Expr) -> int:
            return -1 if factor.is_number else _LEADING.get(_stem(factor), len(_LEADING))

        numbers = [factor for factor in expr.args if factor.is_Number]
        others = sorted((f for f in expr.as_ordered_factors() if not f.is_Number), key=place)
        ordered = [sp.Mul(*numbers)] * (sp.Mul(*numbers) != 1) + others
        return " ".join(self.parenthesize(f, PRECEDENCE["Mul"], strict=True) for f in ordered)

    def _print_Function(self, expr: sp.Function, exp: str | None = None) -> str:
        power, argument = "" if exp is None else f"^{{{exp}}}", expr.args[0]
        if isinstance(expr, AppliedUndef) and len(expr.args) == 1 and argument.is_Symbol:
            return f"{self._print(sp.Symbol(expr.name))}{power}"
        factors = sp.Mul.make_args(argument)
        short = all(f.is_Symbol or (f.is_Integer and f > 0) for f in factors)
        short = short and not (self.stand_ins and len(factors) > 1)
        short = short or (isinstance(argument, AppliedUndef) and argument.args[0].is_Symbol)
        if isinstance(expr, _TRIGONOMETRIC) and short:
            return rf"\{type(expr).__name__}{power} {self._print(argument)}\,"
        return str(super()._print_Function(expr, exp))

    def _print_Derivative(self, expr: sp.Derivative) -> str:
        (variable, order), *others = expr.variable_count
        if others or not isinstance(expr.expr, AppliedUndef) or len(expr.expr.args) > 1:
            tex = str(super()._print_Derivative(expr))
            # Where the variable is the only argument of a function inside, the rest are constants.
            whole = not others and {f.args for f in expr.atoms(AppliedUndef)} == {(variable,)}
            return tex.replace(r"\partial", "d") if whole else tex
        name = self._print(expr.expr)
        if str(variable) == "t" and order in (1, 2):
            stem, _, subscript = name.partition("_")
            return rf"\{'d' * order}ot{{{stem}}}" + (f"_{subscript}" if subscript else "")
        power = "" if order == 1 else f"^{{{order}}}"
        return rf"\frac{{d{power} {name}}}{{d {self._print(variable)}{power}}}"

    def _print_Pow(self, expr: sp.Pow) -> str:
        base = expr.base
        dotted = isinstance(base, sp.Derivative) and self._print(base).startswith((r"\dot", r"\dd"))
        if dotted and expr.exp.is_Integer and expr.exp > 0:
            return f"{self._print(base)}^{{{expr.exp}}}"
        return str(super()._print_Pow(expr))

    def _print_Float(self, expr: sp.Float) -> str:
        digits = min(6, prec_to_dps(expr._prec))
        mantissa, _, exponent = f"{float(expr):.{digits}g}".partition("e")
        return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa


def latex(part: Any, stand_ins: Mapping[sp.Basic, str] | None = None) -> str:
    """LaTeX for an expression, with the text in `stand_ins` in place of those quantities."""
    if isinstance(part, str):
        return part
    tex = _Handwriting(stand_ins or {}).doprint(part)
    tex = re.sub(r"\bl n\b", r"l \\cdot n", tex)  # not a logarithm
    return tex.replace(r"\phi", r"\varphi").replace(r"\int\limits", r"\int")  # φ as drawn
