"""The steps that the encodings and the searches can note: `formula.note(derive.core, ...)`.

Each runs when the certificate is written, and prepares the clauses that are added after it.
"""

from __future__ import annotations

from itertools import pairwise

from ..linear import AtLeast, Terms, at_least, common_divisor, normal_sum
from .derivation import Derivation, Tally


def clause(d: Derivation, literals: tuple[int, ...]) -> None:
    d.clause(literals)


def constants(d: Derivation, literals: list[int]) -> None:
    for literal in literals:
        d.proof.constant(literal)


# An inequality


def simplification(d: Derivation, simplified: list[AtLeast], units: set[int]) -> None:
    d.units = units
    d.origins = {id(inequality): number for number, inequality in enumerate(simplified, 1)}


def inequality(d: Derivation, simplified: AtLeast) -> None:
    """Repeats on the file's own inequality what `at_least` did to it, before and after units."""
    origin = d.origins[id(simplified)]
    terms, degree = d.inputs[origin - 1]
    terms, constant = normal_sum(terms)
    degree -= constant
    divisor = common_divisor(terms, degree)
    steps = [f"pol {origin} s {divisor} d"]
    terms, degree = at_least(terms, degree)
    for weight, literal in terms:
        if literal in d.units:
            steps.append(f"{d.proof.name(abs(literal))} w")
        elif -literal in d.units:
            steps.append(f"{d.proof.clause([-literal])} {weight} * +")
    terms, constant = normal_sum(terms, d.units)
    steps.append(f"s {common_divisor(terms, degree - constant)} d")
    d.start_sum(d.proof.add(" ".join(steps)))


def within_limit(d: Derivation, exceeds: int, weight: int = 1) -> None:
    """`exceeds` cannot be true. Each unit of its own sum stands for `weight` of the limited one."""
    wiring = list(d.wiring)
    if exceeds in d.definitions:
        wiring.append((weight, d.definitions[exceeds].if_true))
    d.scaffold.append(d.proof.sum([(1, d.limit), *((n * d.divisor, each) for n, each in wiring)]))


def encoded(d: Derivation) -> None:
    """The inequality's clauses are derived, so a checker may forget how."""
    d.proof.delete([d.limit, *d.scaffold])
    d.definitions.clear()


# The encodings


def threshold(d: Derivation, new: int, terms: Terms, least: int, parts: list[int]) -> None:
    """`new` means `terms >= least`, and each of `parts` means the like for some of the terms."""
    d.define(new, terms, least, [part for part in parts if part in d.definitions])


def bdd_node(d: Derivation, new: int, terms: Terms, start: int, most: int, *children: int) -> None:
    threshold(d, new, terms[start:], most + 1, list(children))


def counter_output(d: Derivation, output: int, size: int, *sides: list[int]) -> None:
    """`output` means that `size` of the inputs below the two sides are true."""
    inputs: Terms = []
    parts: set[int] = set()
    for side in sides:
        if _is_counter(d, side):
            inputs += d.definitions[side[0]].terms
            parts.update(side)
        else:
            inputs += [(1, literal) for literal in side]
    d.define(output, inputs, size, parts)
    if size == 1:
        d.first_outputs.add(output)


def column(d: Derivation, outputs: list[int], radix: int, value: int) -> None:
    """A column of the sorters, each of whose inputs weighs `value`: they cover its carries."""
    carries = len(outputs) // radix
    if not carries:
        return
    used = outputs[: carries * radix]
    multiples = []
    if _is_counter(d, outputs):
        tally = Tally(d.definitions[used[0]].if_true, 1)
        for output in used[1:]:
            tally = d.extended(tally, output)
            d.scaffold.append(tally.constraint)
        multiples.append((1, tally.constraint))
        for lower, higher in pairwise(used):
            d.implication([-higher, lower], [higher], lower)
    # A carry is true only if all the outputs that it stands for are.
    for place, output in enumerate(used):
        if output != (carry := used[place - place % radix + radix - 1]):
            multiples.append((1, d.proof.clause([-carry, output])))
    d.wiring.append((value, d.proof.sum(multiples)))


def last_output(d: Derivation, outputs: list[int], index: int, value: int) -> None:
    """The sorters' sum cannot reach `outputs[index]` in their last column."""
    is_counted = _is_counter(d, outputs) and index < len(outputs)
    within_limit(d, outputs[index] if is_counted else 0, value)


def adder(d: Derivation, inputs: list[int], odd: int, carry: int, value: int) -> None:
    """The inputs are at least twice `carry` plus `odd`."""
    terms = [(1, literal) for literal in inputs]
    two = d.define(carry, terms, 2).if_true
    one_more = d.define(odd, [*terms, (2, -carry)], 3).if_true
    d.wiring.append((value, d.proof.sum([(2, two), (1, one_more)], 3)))
    d.scaffold.append(d.proof.last_id)


def comparison(d: Derivation, exceeds: int, bits: list[int], bound: int, lower: int) -> None:
    """`exceeds` means that these low bits make a larger number than the same bits of `bound`."""
    terms = [(1 << place, bit) for place, bit in enumerate(bits)]
    threshold(d, exceeds, terms, bound % (1 << len(bits)) + 1, [lower])


def _is_counter(d: Derivation, literals: list[int]) -> bool:
    """Whether they are a counter's outputs. Inputs, tares and carries stand for themselves."""
    return bool(literals) and literals[0] in d.first_outputs


# The objective


def clique(d: Derivation, literals: list[int], all_true: int, weight: int) -> None:
    """No two are false together. So all but one are true, of the first two, three, and so on."""
    all_but_one = d.proof.clause(literals[:2])
    for size in range(2, len(literals)):
        pairs = [d.proof.clause([other, literals[size]]) for other in literals[:size]]
        smaller = all_but_one
        all_but_one = d.proof.sum([(size - 1, smaller), *((1, pair) for pair in pairs)], size)
        d.proof.delete([smaller, *pairs])
    d.define(all_true, [(1, literal) for literal in literals], len(literals))
    tally = d.extended(Tally(all_but_one, len(literals) - 1), all_true)
    d.charge([all_true, *literals], weight, tally)


def core(d: Derivation, literals: list[int], weight: int) -> None:
    d.charge(literals, weight, Tally(d.proof.clause(literals), 1))


def core_output(d: Derivation, literals: list[int], output: int) -> None:
    """The objective now charges for one more true literal of this core."""
    weight, tally = d.charges[tuple(literals)]
    d.charge(literals, weight, d.extended(tally, output))


def bound(d: Derivation) -> None:
    d.update_bound()


def objective(d: Derivation, divisor: int) -> None:
    d.start_sum(d.update_bound(), divisor)
