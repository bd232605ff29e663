"""A formula together with the way that it is written.

sympy reorders terms and multiplies out brackets as it builds an expression. A formula given in
quotes is Python all the same, but is typeset in the order and with the brackets that were typed.
"""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from mechlib.teaching._handwriting import latex

#: How tightly a piece of typeset mathematics holds together.
_SUM, _PRODUCT, _FUNCTION, _FRACTION, _ATOM = range(5)
_NAMED = {
    **{name: rf"\{name}" for name in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")},
    **{f"a{name}": rf"\arc{name}" for name in ("sin", "cos", "tan")},
    "log": r"\ln",
}
_Piece = tuple[str, int]


@dataclass(frozen=True)
class Form:
    """An expression, and the parsed text that it came from if it was given in quotes."""

    value: Any
    tree: ast.expr | None = None
    #: The value of each node of the tree.
    parts: Mapping[ast.AST, Any] = field(default_factory=dict, compare=False)

    def latex(self, stand_ins: Mapping[sp.Basic, str] | None = None) -> str:
        """The typeset form, with the text in `stand_ins` in place of those quantities."""
        if self.tree is None:
            return latex(self.value, stand_ins)
        return _Typist(self.parts, stand_ins or {}).piece(self.tree)[0]


def form(formula: Any, names: Mapping[str, Any]) -> Form:
    """Read a sympy expression, or one in quotes whose names are looked up in `names`."""
    if not isinstance(formula, str):
        return Form(sp.sympify(formula, strict=True))
    parts: dict[ast.AST, Any] = {}
    scope = {**vars(sp.functions), "pi": sp.pi, "Integral": sp.Integral, **names}

    def value(node: ast.expr) -> Any:
        match node:
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                found = _OPERATORS[type(operator)](value(left), value(right))
            case ast.UnaryOp(ast.USub(), operand):
                found = -value(operand)
            case ast.Call(function, arguments, []):
                found = _evaluated(function, scope)(*map(value, arguments))
            case ast.Tuple(members):
                found = sp.Tuple(*map(value, members))
            case _:
                found = _evaluated(node, scope)
        parts[node] = sp.sympify(found, strict=True)
        return parts[node]

    try:
        tree = ast.parse(formula.strip(), mode="eval").body
        return Form(value(tree), tree, parts)
    except (SyntaxError, NameError, TypeError, sp.SympifyError) as error:
        raise ValueError(f"cannot read the formula {formula!r}: {error}") from None


_OPERATORS: dict[type, Any] = {
    ast.Add: lambda a, b: a + b,
    ast.Sub: lambda a, b: a - b,
    ast.Mult: lambda a, b: a * b,
    ast.Div: lambda a, b: a / b,
    ast.Pow: lambda a, b: a**b,
}


def _evaluated(node: ast.expr, scope: dict[str, Any]) -> Any:
    return eval(compile(ast.Expression(node), "<formula>", "eval"), scope)


def _bracketed(piece: _Piece, below: int) -> str:
    return rf"\left({piece[0]}\right)" if piece[1] < below else piece[0]


class _Typist:
    """Typesets a parsed formula node by node."""

    def __init__(self, parts: Mapping[ast.AST, Any], stand_ins: Mapping[sp.Basic, str]) -> None:
        self.parts, self.stand_ins, self.raised = parts, stand_ins, False

    def piece(self, node: ast.expr) -> _Piece:
        if self.parts[node] in self.stand_ins:
            return self.stand_ins[self.parts[node]], _ATOM
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
                written = "+" if isinstance(sign, ast.Add) else "-"
                after = _bracketed(self.piece(right), _PRODUCT)
                return f"{self.piece(left)[0]} {written} {after}", _SUM
            case ast.UnaryOp(ast.USub(), operand):
                return f"-{_bracketed(self.piece(operand), _PRODUCT)}", _SUM
            case ast.BinOp(left, ast.Mult() | ast.Div(), right):
                return self._product(node)
            case ast.BinOp(left, ast.Pow(), right):
                return self._power(left, right)
            case ast.Call(ast.Name(name) | ast.Attribute(_, name), arguments):
                if found := self._call(name, arguments):
                    return found
        return self._leaf(self.parts[node])

    def _leaf(self, value: Any) -> _Piece:
        tex = latex(value, self.stand_ins)
        if value.is_Add or tex.startswith("-"):
            return tex, _SUM
        plain = value.is_Symbol or value.is_Integer or value.is_NumberSymbol
        plain = plain or (value.is_Float and "times" not in tex)
        named = isinstance(value, sp.core.function.AppliedUndef) or tex.startswith(
            (r"\dot", r"\dd")
        )
        return tex, _ATOM if plain or named else _PRODUCT

    def _unsigned(self, node: ast.expr) -> tuple[str, _Piece]:
        """A product's leading minus, apart from the rest of it."""
        piece = self.piece(node)
        first = node
        while isinstance(first, ast.BinOp) and isinstance(first.op, ast.Mult | ast.Div):
            first = first.left
        if isinstance(first, ast.UnaryOp) and piece[0].startswith("-"):
            return "-", (piece[0][1:], _PRODUCT)
        return "", piece

    def _product(self, node: ast.BinOp) -> _Piece:
        (sign, left), right = self._unsigned(node.left), self.piece(node.right)
        if isinstance(node.op, ast.Div) and self.raised:
            tex, grip = f"{_bracketed(left, _PRODUCT)}/{_bracketed(right, _FUNCTION)}", _SUM
        elif isinstance(node.op, ast.Div):
            left, right = self._storey(node.left, left), self._storey(node.right, right)
            small = "t" if left[0].isdigit() and right[0].isdigit() else ""
            tex, grip = rf"\{small}frac{{{left[0]}}}{{{right[0]}}}", _FRACTION
        else:
            typed = isinstance(node.right, ast.BinOp) and isinstance(node.right.op, ast.Mult)
            before, after = _bracketed(left, _PRODUCT), _bracketed(right, _PRODUCT + typed)
            numeral = after[0].isdigit() or after.startswith(r"\tfrac")
            numeral = numeral or (
                before[-1].isdigit() and re.match(r"\\frac\{\d", after) is not None
            )
            closed = not before.endswith(r"\,") or right[1] == _FUNCTION or r"\left(" in after[:6]
            gap = r"\, " if right[1] == _FUNCTION and before.startswith(r"\frac") else ""
            joint = _TIMES if numeral else gap if closed else _DOT
            tex, grip = f"{before} {joint}{after}", _PRODUCT
        return sign + tex, _SUM if sign else grip

    def _storey(self, node: ast.expr, piece: _Piece) -> _Piece:
        """The top or bottom of a fraction. One letter over another takes a slash there."""
        match node:
            case ast.BinOp(ast.Name() as top, ast.Div(), ast.Name() as bottom) if (
                not self.stand_ins
            ):
                return (
                    f"{_bracketed(self.piece(top), _ATOM)}/{_bracketed(self.piece(bottom), _ATOM)}",
                    _SUM,
                )
        return piece

    def _exponent(self, node: ast.expr) -> str:
        before, self.raised = self.raised, True
        tex = self.piece(node)[0]
        self.raised = before
        return tex

    def _power(self, base: ast.expr, exponent: ast.expr) -> _Piece:
        piece, raised = self.piece(base), f"^{{{self._exponent(exponent)}}}"
        name, _, argument = piece[0].partition(" ")
        if piece[1] == _FUNCTION and name in _NAMED.values() and self.parts[exponent].is_positive:
            return f"{name}{raised} {argument}", _FUNCTION
        return _bracketed(piece, _ATOM) + raised, _FRACTION

    def _call(self, name: str, arguments: list[ast.expr]) -> _Piece | None:
        match name, arguments:
            case "sqrt", [inside]:
                return rf"\sqrt{{{self.piece(inside)[0]}}}", _FRACTION
            case "exp", [inside]:
                return f"e^{{{self._exponent(inside)}}}", _FRACTION
            case "Abs", [inside]:
                return rf"\left|{self.piece(inside)[0]}\right|", _ATOM
            case "Integral", [inside, ast.Tuple([variable, low, high])]:
                limits = f"_{{{self.piece(low)[0]}}}^{{{self.piece(high)[0]}}}"
                body = _bracketed(self.piece(inside), _PRODUCT)
                return rf"\int{limits} {body} \, d{self.piece(variable)[0]}", _PRODUCT
            case _, [inside] if name in _NAMED:
                tex, grip = self.piece(inside)
                factors = sp.Mul.make_args(self.parts[inside])
                letters = (sp.Symbol, sp.core.function.AppliedUndef)
                short = all(isinstance(f, letters) or (f.is_Integer and f > 0) for f in factors)
                if short and grip > _SUM and not self.stand_ins:
                    return rf"{_NAMED[name]} {tex}\,", _FUNCTION
                return rf"{_NAMED[name]} \left({tex}\right)", _FUNCTION
        return None


_TIMES, _DOT = r"\times ", r"\cdot "
