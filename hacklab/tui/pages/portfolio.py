"""The dialog that puts a portfolio together."""

from collections.abc import Sequence

from hacklab.common.errors import unknown_name
from hacklab.solvers.portfolio import SWITCHES, Member, Portfolio
from hacklab.tui.frame import Frame
from hacklab.tui.text import words
from hacklab.tui.widgets.dialogs import Form, FormField


def put_together(tui: Frame, hacks: Sequence[str]) -> None:
    def save(name: str, members: str, parts: str) -> str:
        for member in words(members):
            tui.lab.hacks.patched(member)  # Refuses a mistyped name, or a stack that conflicts.
        wanted = words(parts.lower().replace(",", " "))
        if unknown := next((part for part in wanted if part not in SWITCHES), None):
            raise unknown_name("part of a portfolio", unknown, SWITCHES)
        share, prs, bva = (part in wanted for part in ("share", "prs", "bva"))
        portfolio = Portfolio(tuple(map(Member, words(members))), "", share, prs, bva)
        tui.lab.portfolios.save(name, portfolio)
        return name

    async def set_up(name: str) -> None:
        tui.say(f"Saved as hacks/{name}.yaml.")
        await tui.show("run", solvers=[name])

    about = (
        "One member a core, in turn: hacks, stacks or option sets. They share clauses (share), "
        "after preprocessing (prs) and with bounded variable addition (bva)."
    )
    questions = [
        FormField("Name", "my-portfolio"),
        FormField("Members", " ".join(hacks if hacks[1:] else [*hacks, "base"])),
        FormField("Use", " ".join(SWITCHES), "none of them"),
    ]
    tui.push_screen(Form("Portfolio", about, questions, save, set_up))
