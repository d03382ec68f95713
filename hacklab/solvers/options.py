"""A solver's options, checked against the option table of its own tree."""

from collections.abc import Mapping

from hacklab.common.errors import HackError, InputError, unknown_name
from hacklab.formats.fields import key_form
from hacklab.hacks.base import ROOT
from hacklab.hacks.patched import Patched
from hacklab.solvers.build.own_base import on_disk
from hacklab.solvers.build.step import first_fault


def checked_options(patched: Patched) -> dict[str, str]:
    """The options in one spelling and order, so that `0.90` and `.9` make the same solver."""
    if not patched.header.options:
        return {}
    from base_solver.option_table import read_options

    try:
        table = read_options(on_disk(patched.tree) / ROOT)
    except (ValueError, OSError) as error:
        if fault := first_fault(str(error), patched):
            raise fault from None
        raise HackError(f"the option table of {patched.name} cannot be read: {error}") from None
    options, spellings = {}, {key_form(name): name for name in table}
    for typed, text in patched.header.options.items():
        name = typed if typed in table else spellings.get(key_form(typed), typed)
        if name not in table:
            raise unknown_name(f"option of {patched.name}", typed, table)
        try:
            options[name] = str(table[name].parse(text)).lower()
        except ValueError as error:
            remedy = f"{name}: {table[name].help}"
            raise InputError(f"{patched.name}: {error}", remedy) from None
    return dict(sorted(options.items()))


def option_flags(options: Mapping[str, str]) -> list[str]:
    return [f"-{name}={value}" for name, value in options.items()]
