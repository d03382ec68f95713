"""The form for a bench. An empty field takes its default, which it shows greyed."""

import shlex
from collections.abc import Mapping
from dataclasses import fields
from typing import Any, NamedTuple

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.events import DescendantFocus, Key
from textual.message import Message
from textual.suggester import SuggestFromList
from textual.widgets import Checkbox, Input, Label, Static

from hacklab.common.errors import InputError
from hacklab.lab.bench.plan import Plan
from hacklab.lab.choices import Choices
from hacklab.lab.request import Request
from hacklab.tui.text import KEY, hint, plain, words
from hacklab.tui.widgets.dialogs import Choice, Chooser, field


class Field(NamedTuple):
    name: str
    label: str
    kind: type
    help: str


_PICK = "`enter` lists them"
FIELDS = (
    Field("solvers", "Solvers", list, f"Such as lbd, lbd+ema, lbd@2, pysat:cadical195; {_PICK}."),
    Field("suites", "Suite", list, f"Suites, folders, globs or files; {_PICK}."),
    Field("sweep", "Sweep", dict, "Values to try, as in rfirst=50,200; `^o` lists the options."),
    Field("against", "Against", str, f"The solver that the others are set against; {_PICK}."),
    Field("track", "Track", str, f"The kind of problem; {_PICK}."),
    Field("rules", "Rules", str, f"How solvers are called and ranked; {_PICK}."),
    Field(
        "timeout", "Timeout (s)", float, "CPU seconds a run; wall seconds on the parallel track."
    ),
    Field("memory", "Memory (MB)", int, "The most that one run may use."),
    Field("scrambles", "Scrambles", int, "Shuffled copies of each instance, which even out luck."),
    Field("seed", "Seed", int, "Picks the scrambles and the order."),
    Field("jobs", "Jobs", int, "Runs at a time."),
    Field("cores", "Cores a run", int, "For the parallel track."),
    Field("finalists", "Finalists", int, "The best so many run again with more time, as in 2011."),
    Field(
        "proofs", "Check proofs", bool, "Only a proof shows that UNSAT is right. `space` switches."
    ),
    Field("until_decided", "Stop when decided", bool, "Stop as soon as there is a conclusion."),
    Field("fresh", "Ignore stored runs", bool, "Run again what is already stored."),
)
_FIELDS = {each.name: each for each in FIELDS}
_KEPT = {each.name for each in fields(Request)} - _FIELDS.keys()


class Tick(Checkbox):
    """Textual's own shows an X either way, and differs only in colour."""

    @property
    def _button(self) -> Content:
        return plain("[x]" if self.value else "[ ]", KEY)


class RunForm(Vertical):
    class Changed(Message): ...

    def compose(self) -> ComposeResult:
        self.choices: Choices | None = None
        self._unseen: dict[str, Any] = {}  # What a filled-in request has beyond these fields.
        self._proofs = True  # The lab's default.
        self._help = Static(classes="next")
        with VerticalScroll(classes="box", can_focus=False) as box:
            box.border_title = "Set up a bench"
            with Vertical(id="fields"):
                for each in FIELDS:
                    whole = " -whole" * (each.kind in (list, dict))
                    with Horizontal(classes=f"row{whole}"):
                        if each.kind is bool:
                            yield Tick(
                                each.label, each.name == "proofs", id=each.name, compact=True
                            )
                        else:
                            yield from (Label(each.label), field(id=each.name))
            yield self._help

    def box(self, name: str) -> Input:
        return self.query_one(f"#{name}", Input)

    def fill(self, values: Mapping[str, Any]) -> None:
        self._unseen = {name: value for name, value in values.items() if name in _KEPT}
        for name, value in values.items():
            if name in _FIELDS and _FIELDS[name].kind is bool:
                ticked = self._proofs if value is None else value
                self.query_one(f"#{name}", Checkbox).value = ticked
            elif name in _FIELDS:
                self.box(name).value = _written(value)

    def request(self) -> Request:
        values: dict[str, Any] = {}
        for each in FIELDS:
            if each.kind is bool:
                values[each.name] = self.query_one(f"#{each.name}", Checkbox).value
            elif text := self.box(each.name).value.strip():
                values[each.name] = _read(each, text)
        if values["proofs"] == self._proofs:
            del values["proofs"]
        if not values.get("solvers"):
            raise InputError("no solver is named.", "Press Enter in the field Solvers for a list.")
        return Request(**self._unseen | values)

    def show_defaults(self, plan: Plan) -> None:
        conditions, request = plan.conditions, plan.request
        defaults = {
            "suites": plan.suite.name,
            "sweep": "none",
            "against": plan.against,
            "track": plan.track.name,
            "rules": plan.rules.name,
            "timeout": f"{conditions.timeout:g}",
            "memory": conditions.memory_mb,
            "scrambles": plan.scrambles,
            "seed": request.seed or 0,
            "jobs": request.jobs or "one a core",
            "cores": conditions.cores,
            "finalists": "no second phase",
        }
        for name, default in defaults.items():
            self.box(name).placeholder = str(default)
        if plan.asked.proofs is None and (request.proofs is not False) != self._proofs:
            self._proofs = not self._proofs
            self.query_one("#proofs", Checkbox).value = self._proofs

    def offer(self, choices: Choices) -> None:
        self.choices = choices
        for name in ("solvers", "suites", "against", "track", "rules"):
            self.box(name).suggester = SuggestFromList([c.value for c in self._listed(name)])

    def _listed(self, name: str) -> list[Choice[str]]:
        if self.choices is None:
            return []
        suites = (
            (s.name, f"{s.instances:>4} instances  {s.description}") for s in self.choices.suites
        )
        notes = {
            "solvers": dict.fromkeys(self.choices.solvers, ""),
            "against": dict.fromkeys(self.choices.solvers, ""),
            "suites": dict(suites),
            "track": dict.fromkeys(self.choices.tracks, ""),
            "rules": {rules.name: f"ranks by {rules.ranking}" for rules in self.choices.rules},
        }
        return [Choice(value, note, value) for value, note in notes.get(name, {}).items()]

    def on_input_submitted(self, event: Input.Submitted) -> None:
        box = event.input

        def chosen(value: str) -> None:
            before = box.value.strip() if box.id == "solvers" else ""
            box.value = f"{before} {shlex.quote(value)}".strip()

        if listed := self._listed(str(box.id)):
            title = "Add a solver" if box.id == "solvers" else _FIELDS[str(box.id)].label
            self.app.push_screen(Chooser(title, listed, chosen))
        else:
            self.screen.focus_next()

    def on_input_changed(self) -> None:
        self.post_message(self.Changed())

    def on_checkbox_changed(self) -> None:
        self.post_message(self.Changed())

    def on_descendant_focus(self, event: DescendantFocus) -> None:
        if event.widget.id in _FIELDS:
            self._help.update(hint(_FIELDS[event.widget.id].help))

    def on_key(self, event: Key) -> None:
        if event.key in ("up", "down"):
            event.stop()
            (self.screen.focus_next if event.key == "down" else self.screen.focus_previous)()


def _written(value: object) -> str:
    if isinstance(value, Mapping):
        return " ".join(f"{name}={','.join(values)}" for name, values in value.items())
    if isinstance(value, list | tuple):
        return shlex.join(value)
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)


def _read(field: Field, text: str) -> object:
    try:
        if field.kind is dict:
            pairs = (word.split("=") for word in text.split())
            return {name: [v for v in values.split(",") if v] for name, values in pairs}
        return words(text) if field.kind is list else field.kind(text)
    except ValueError:
        wanted = {
            int: "a whole number",
            float: "a number, such as 2.5",
            dict: "OPTION=A,B,C",
        }
        raise InputError(f"{field.label} takes {wanted[field.kind]}, not {text!r}.") from None
