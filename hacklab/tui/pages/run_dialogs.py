"""The dialogs that help to fill in a bench's form."""

from dataclasses import replace

from base_solver.option_table import Option
from hacklab.common.errors import InputError
from hacklab.hacks.spelling import with_options
from hacklab.lab.choices import options_of
from hacklab.results.display.numbers import count
from hacklab.suites.suite import Suite
from hacklab.tui.frame import Frame
from hacklab.tui.jobs import Work
from hacklab.tui.pages.run_form import RunForm
from hacklab.tui.widgets.dialogs import Choice, Chooser, Form, FormField


def option(tui: Frame, form: RunForm) -> None:
    """One value goes into the last solver's spelling; several make a sweep."""
    request = form.request()
    *others, solver = request.solvers

    def offer(options: list[Option]) -> None:
        listed = [Choice(f"{each.name}={_default(each)}", each.help, each) for each in options]
        tui.push_screen(Chooser(f"Options of {solver}", listed, ask))

    def ask(chosen: Option) -> None:
        def read(text: str) -> dict[str, object]:
            values = [value.strip() for value in text.split(",")]
            for value in values:
                try:
                    chosen.parse(value)
                except ValueError as error:
                    raise InputError(str(error)) from None
            if values[1:]:
                return replace(request, sweep={**request.sweep, chosen.name: values}).to_json()
            solvers = [*others, with_options(solver, {chosen.name: values[0]})]
            return replace(request, solvers=solvers).to_json()

        about = f"{chosen.help}\nIt takes {chosen.allowed}. Commas between values make a sweep."
        questions = [FormField("Value", _default(chosen))]
        tui.push_screen(Form(chosen.name, about, questions, read, form.fill))

    tui.jobs.quick(lambda: options_of(tui.lab, solver), offer)


def subset(tui: Frame, form: RunForm) -> None:
    request = form.request()

    def offer(whole: Suite) -> None:
        def save(name: str, families: str, answer: str, sample: str) -> tuple[str, int]:
            if sample and not sample.isdecimal():
                raise InputError(f"Sample takes a whole number, not {sample!r}.")
            part = tui.lab.subset(
                whole,
                sample=int(sample) if sample else None,
                families=families.replace(",", " ").split(),
                statuses=answer.replace(",", " ").split(),
            )
            tui.lab.save_suite(part, name)
            return name, len(part.instances)

        families = ", ".join(sorted({one.family for one in whole.instances})[:30])
        about = f"It is saved as a suite, so that a command can name it.\nFamilies: {families}"
        questions = [
            FormField("Name", "", "for benchmarks/NAME.yaml"),
            FormField("Families", "", "all"),
            FormField("Answer", "", "SAT, UNSAT or both"),
            FormField("Sample", "", f"all {len(whole.instances):,}"),
        ]
        tui.push_screen(Form(f"A subset of {whole.name}", about, questions, save, saved))

    def saved(part: tuple[str, int]) -> None:
        form.box("suites").value = part[0]
        tui.say(f"The suite {part[0]} has {count(part[1], 'instance')}.")

    def read(job: Work) -> Suite:
        return tui.lab.plan(request, job.go_on).suite

    tui.jobs.long("Reading the suite", read, offer)


def _default(option: Option) -> str:
    return str(option.default).lower()
