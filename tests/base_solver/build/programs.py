"""Seeded random functions, made of the constructs that students use."""

import random

# Builtins, words of C++ and Cython, and names that the generated C++ uses itself.
NAMES = [
    *("length", "boxed", "truncated", "double", "new", "at", "t1", "cdef", "lits", "vec", "add"),
    *("NULL", "errno", "id", "type", "this", "i64", "given", "size", "py", "Δ", "filter", "step"),
]
PRELUDE = """
import math
from dataclasses import dataclass
from math import sqrt as root

from ..native import Lits
from .other import LIMIT as OTHER_LIMIT, clamp as other_clamp

LIMIT = 3
HALF = LIMIT / 6
calls = 0


@dataclass
class Own:
    lits: list
    items: int = 2

    def total(self, extra=1):
        return sum(self.lits) + self.items * extra


def clamp(value: int, low: int = -4, high: int = LIMIT) -> int:
    return max(low, min(value, high))


def bump(s: Box, amount: int) -> int:
    s.wide = (s.wide + amount) % 50
    s.items[0] = amount % 9
    return s.wide


def halved(value: float):
    return value / 2


def swap_ends(lits: Lits) -> int:
    if lits:
        lits[0], lits[-1] = lits[-1], lits[0]
    return len(lits)
"""
OTHER = """
LIMIT = -2


def clamp(value: int) -> int:
    return value if value > LIMIT else LIMIT
"""
# I: a whole number, K: a small one, N: any number, B: a test, L: a list, A: an array.
FORMS = {
    "I": [
        *(
            "(I + I)",
            "(I - I)",
            "(I * K)",
            "(I // K)",
            "(I % K)",
            "(I // 4)",
            "(I % 8)",
            "(I % -3)",
        ),
        *("(I // 3)", "(I & I)", "(I | I)", "(I ^ I)", "(I << K % 34)", "(I >> K)", "(-I)", "(~I)"),
        *("(K ** (K % 4))", "(B + B)", "(B & B)", "(B | I)", "(I if B else I)", "(I or I)"),
        *(
            "(B and I)",
            "abs(I)",
            "min(I, I)",
            "max(I, B, I)",
            "int(N)",
            "round(N)",
            "math.floor(N)",
        ),
        *("len(L)", "len(A)", "sum(L)", "sum(A)", "max(A)", "A[K % 5 - 5]", "A[K % 5]", "A[-1]"),
        *(
            "s.table[K % 4 - 4]",
            "[*L, 0][-1]",
            "{d}.get(K, I)",
            "{d}[-1]",
            "clamp(I)",
            "bump(s, I)",
        ),
        *("clamp(high=I, value=I)", "other_clamp(I)", "Own(L).total(extra=K)", "Own([I]).lits[-1]"),
        *(
            "sum({v} * K for {v} in A if {v} > K)",
            "min({v} - K for {v} in range(3))",
            "swap_ends(A)",
        ),
        *("swap_ends({xs})", "s.pairs[K % 5].second", "divmod(I, 7)[1]", "(s.narrow * s.narrow)"),
        *("((I * 6364136223846793005 + 1) & 0xFFFF)", "len({{{v} % 3 for {v} in A}})"),
        *("((I << 70) % 2**64)", "({w} := K)"),
    ],
    "N": [
        *("I", "I", "(N + N)", "(N - N)", "(N * K)", "(N * x)", "(N / N)", "(I / K)", "(N // N)"),
        *("(N % N)", "(K ** (K % 5 - 2))", "(x ** K)", "(-N)", "abs(N)", "min(N, N)", "max(N, N)"),
        *("(N if B else N)", "(N or N)", "float(I)", "root(abs(N))", "math.log(N)", "halved(N)"),
        *("s.reals[K % 5 - 2]", "sum(s.reals)", "round(N, 1)", "B", "max(s.reals)"),
    ],
    "B": [
        *("(N < N)", "(I == I)", "(N != N)", "(I <= N < I)", "(not N)", "(B and B)", "(B or B)"),
        *("(I in A)", "(I not in L)", "(I in (1, K, -2))", "bool(L)", "any({v} > K for {v} in A)"),
        *("all(A)", "(A == L)", "({w} is None)", "isinstance(N, int)", "(K in {d})", "(N >= I)"),
    ],
    "L": [
        *("[I, I]", "list(A)", "A[K:]", "A[::-1]", "L[:K]", "sorted(A)", "(L + L)", "(A + L)"),
        *("[{v} + I for {v} in A]", "[{v} for {v} in L if B]", "sorted(L, key=lambda e: -e * a)"),
        *("[e * {v} for e in range(2) for {v} in A]", "[e for e, {v} in enumerate(A) if {v} > 0]"),
    ],
}
ATOMS = {
    "K": ["a", "b", "a", "b", "0", "1", "2", "-1", "-3", "5", "LIMIT", "OTHER_LIMIT", "s.tiny"],
    "I": ["K", "K", "{i}", "{j}", "{i}", "s.wide", "s.narrow", "calls", "True"],
    "N": ["I", "{n}", "{m}", "{n}", "x", "0.5", "-2.5", "HALF", "s.real", "s.single"],
    "B": ["s.flag", "True", "False", "(a < b)"],
    "L": ["{xs}", "[]"],
    "A": ["s.items"],
}
SIMPLE = [
    *("{i} = I", "{j} = I", "{i} += I", "{j} -= I", "{i}, {j} = {j}, I", "{n} = N", "{m} = N"),
    *("{n} += N", "{m} /= 2", "{w} = N", "{w} = L", "{w} = None", "{w} = f'{{{n}}}:{{{i}:3}}'"),
    *(
        "{xs} = L",
        "{xs}.append(I)",
        "{xs} += [I]",
        "{d}[K] = I",
        "{d}[-1] += 1",
        "s.wide = I % 999",
    ),
    *(
        "s.wide += bump(s, K)",
        "s.real = N",
        "s.single += x",
        "s.flag = B",
        "s.tiny = K",
        "calls += 1",
    ),
    *("s.items[K % 5 - 5] = K", "s.items[K % 5] += K", "s.items.append(K)", "s.items.sort()"),
    *("s.items[1:3] = [K, K]", "s.reals[K % 5] = N", "s.lists[K % 4].extend([K])", "s.seen[K] = I"),
    *("s.history.append(N)", "s.scored.append(Scored(N, K))", "{i}, {w}, {j} = s.pairs[K % 5]"),
    *("{i} = {j} = I", "s.items[0], s.items[1] = s.items[1], K", "s.wide = max(K, x * 4)"),
]
HEADS = [
    *("if B:", "if N:", "for {i} in range(K):", "for {late} in range(K, K, -1):"),
    *("for {j} in s.items[:3]:", "for {i}, {j} in enumerate(s.table):", "for {late} in (K, x):"),
    *("for {j} in reversed(s.table):", "for {i}, {n} in zip(s.table, s.reals):", "try:"),
    *("for {late} in list({d}):", "for {j} in reversed(range(K)):", "while s.tiny < 2:"),
]


class Author:
    def __init__(self, seed):
        self.random = random.Random(seed)
        roles = ["i", "j", "n", "m", "w", "v", "xs", "d", "late"]
        self.names = dict(zip(roles, self.random.sample(NAMES, len(roles)), strict=True))

    def expand(self, form, depth):
        """Replace each lone capital letter by an expression of its kind."""
        parts = []
        for before, letter, after in zip(f" {form}", form, f"{form[1:]} ", strict=False):
            if letter in ATOMS and not any(it.isalnum() or it == "_" for it in (before, after)):
                is_deep = letter in FORMS and depth > 0 and self.random.random() < 0.7
                letter = self.expand(
                    self.random.choice((FORMS if is_deep else ATOMS)[letter]), depth - 1
                )
            parts.append(letter)
        return "".join(parts)

    def block(self, depth, in_loop):
        lines = []
        for _ in range(self.random.randint(1, 2 + depth)):
            if depth and self.random.random() < 0.35:
                lines += self.compound(self.random.choice(HEADS), depth - 1, in_loop)
            elif in_loop and self.random.random() < 0.2:
                lines += [
                    self.expand("if B:", 1),
                    f"    {self.random.choice(['break', 'continue'])}",
                ]
            else:
                lines.append(self.expand(self.random.choice(SIMPLE), 2))
        return lines

    def compound(self, head, depth, in_loop):
        body = self.block(depth, in_loop or head.startswith("for"))
        if head.startswith("while"):
            head, body = "{late} = 0\nwhile ({late} := {late} + 1) < 3:", self.block(0, True)
        lines = [*self.expand(head, 1).split("\n"), *indented(body)]
        if head == "try:":
            return [
                *lines,
                "except (ZeroDivisionError, ValueError):",
                *indented(self.block(0, in_loop)),
            ]
        return (
            [*lines, "else:", *indented(self.block(0, in_loop))]
            if self.random.random() < 0.3
            else lines
        )

    def function(self, name):
        start = ["global calls", "calls = 0", "{i}, {j}, {n}, {m}, {w} = a, 1, 0, x, b"]
        start += ["{xs}, {d} = [b, 2], {{-1: a, 1: 0}}"]
        body = self.block(2, False)
        if self.random.random() < 0.1:
            closure = ["def inner(k):", "    nonlocal {i}", "    {i} += k", "    return {i}"]
            body = [*closure, *body, "{j} = inner(2)"]
        late = "{late}, " * any("for {late}" in line for line in body)
        end = (
            f"return {late}{{i}}, {{j}}, {{n}}, {{m}}, {{w}}, {{xs}}, {{d}}, {self.expand('N', 2)}"
        )
        lines = [f"def {name}(s: Box, a: int, b: int, x: float):", *indented([*start, *body, end])]
        return "\n".join(lines).format(**self.names) + "\n\n"


def indented(lines):
    return [f"    {line}" for line in lines]


def functions(seeds):
    """By name. Those that Python itself refuses, such as `:=` in the wrong place, are left out."""
    made = {f"f{seed}": Author(seed).function(f"f{seed}") for seed in seeds}
    return {name: text for name, text in made.items() if _is_python(text)}


def _is_python(text):
    try:
        return bool(compile(text, "", "exec"))
    except SyntaxError:
        return False
