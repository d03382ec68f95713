"""Every named action, once. The keys, the footer, the help and the palette all come from here."""

from dataclasses import dataclass

from textual.binding import Binding

ANYWHERE = "anywhere"
PAGES = ("hacks", "edit", "run", "compare", "leaderboard", "benches", "why")
_SHOWN_AS = {"question_mark": "?", "slash": "/", "escape": "esc"}


@dataclass(frozen=True)
class Action:
    """Its work is the method `do_NAME` of its page, or of the app if it applies anywhere."""

    page: str
    name: str
    keys: str
    label: str
    """For the footer, which takes as many as fit, in this table's order. Empty to stay out."""
    help: str

    def key(self, typing: bool = False) -> str:
        """The first key that reaches it, as shown. While typing, a letter is only a letter."""
        usable = (key for key in self.keys.split() if not (typing and _types(key)))
        return shown(next(usable, ""))


def _on(page: str, *rows: tuple[str, str, str, str]) -> list[Action]:
    return [Action(page, *row) for row in rows]


ACTIONS = (
    *_on(
        "hacks",
        ("bench", "b", "bench", "Bench this hack, or the marked ones, against the base"),
        ("new", "n", "new", "Start a new hack from the base"),
        ("edit", "e", "edit", "Edit this hack; a shipped one is forked first"),
        ("check", "c", "check", "Check this hack for size, build errors and wrong answers"),
        ("undo", "u", "undo delete", "Bring back a deleted hack"),
        ("mark", "space", "mark", "Mark this hack, to bench or stack several"),
        ("stack", "s", "stack", "Stack the marked hacks into a new one"),
        ("filter", "slash", "filter", "Filter the hacks"),
        ("fork", "f", "fork", "Fork this hack: start a new one from it"),
        ("set_up", "r", "set up run", "Set up a run of this hack, or of the marked ones"),
        ("results", "v", "results", "View what the stored runs show about this hack"),
        ("profile", "P", "profile", "Profile this hack: see where its time goes"),
        ("trace", "T", "trace", "Trace this hack: see its search over time"),
        ("export", "o", "export", "Export this hack as a competition package"),
        ("import", "i", "import", "Import a hack file"),
        ("rename", "m", "rename", "Rename this hack"),
        ("delete", "d", "delete", "Delete this hack; it can be brought back"),
        ("portfolio", "p", "portfolio", "Put a portfolio together, from the marked hacks"),
        ("revisions", "h", "revisions", "Go back to an earlier revision of this hack"),
        ("describe", "a", "describe", "Describe this hack: title, author, idea and reference"),
        ("external", "E", "$EDITOR", "Edit this hack in your own editor"),
    ),
    *_on(
        "edit",
        ("jump", "ctrl+g", "go to", "Go to branching, phases, restarts or any function"),
        ("check", "ctrl+t", "check", "Check the hack, and list the findings"),
        ("bench", "ctrl+r", "bench", "Bench the hack against the base"),
        ("counterexample", "ctrl+n", "counterexample", "Open and explain the counterexample"),
        ("findings", "ctrl+l", "findings", "Move between the findings and the code"),
        ("definition", "ctrl+d f12", "definition", "Go to this name's definition; Escape returns"),
        ("import", "ctrl+a", "import", "Add the imports that this file lacks"),
        ("files", "ctrl+o", "files", "Open another file"),
        ("find", "ctrl+f", "find", "Find a text in all files"),
        ("next_mark", "f8", "", "Go to the next mistake or slow line"),
        ("complete", "ctrl+space ctrl+@", "", "List the names that fit here; Tab takes one"),
        ("external", "ctrl+e", "$EDITOR", "Open this file in your own editor"),
        ("save", "ctrl+s", "", "Save now; what you type is also saved by itself"),
        ("new", "n", "new hack", "Start a new hack from the base"),
    ),
    *_on(
        "run",
        ("start", "ctrl+r", "start", "Start the bench that the form describes"),
        ("resume", "r", "resume", "Resume the bench that was stopped"),
        ("mend", "e", "go to error", "Open the line at which the build failed"),
        ("so_far", "v", "compare", "Compare the runs so far"),
        ("switch", "f ctrl+f", "form/progress", "Switch between the form and the progress"),
        ("copy", "ctrl+y", "copy", "Copy the command line"),
        ("option", "ctrl+o", "options", "Set or sweep one of the solver's options"),
        ("subset", "ctrl+s", "subset", "Make a subset of the suite"),
    ),
    *_on(
        "compare",
        ("next_view", "tab", "next view", "Go to the next view"),
        ("last_view", "shift+tab", "", "Go to the view before"),
        ("open", "enter", "both runs", "Show both runs of this row"),
        ("profile", "P", "profile", "Profile the solver, on this row's instance if there is one"),
        ("trace", "T", "trace", "Trace the solver, on this row's instance if there is one"),
        ("sort", "s", "sort", "Sort the table by its next column"),
        ("reverse", "S", "", "Reverse the table's order"),
        ("filter", "slash", "filter", "Filter the instances"),
        ("each_run", "a", "all runs", "Switch between a row an instance and a row a run"),
        ("other", "o", "other solver", "Show the next solver's scatter, families and runs"),
        ("report", "w", "report", "Write a report"),
        ("choose", "c", "solvers", "Choose the solvers to compare, from all stored runs"),
        ("again", "r", "run again", "Set up a run like this one"),
        ("zoom", "z", "zoom", "Give this view the whole screen, or take it back"),
    ),
    *_on(
        "leaderboard",
        ("open", "enter", "compare", "Compare this solver with the base"),
        ("rules", "r", "rules", "Choose the rule set to rank by"),
        ("suite", "s", "suite", "Choose the suite"),
        ("all", "a", "run all hacks", "Set up a run of all hacks"),
        ("report", "w", "report", "Write a report"),
    ),
    *_on(
        "benches",
        ("open", "enter", "compare", "Show what this bench found"),
        ("resume", "r", "resume", "Finish this bench, with its solvers as they are now"),
        ("again", "a", "run again", "Set up a run like this one"),
        ("copy", "y", "copy", "Copy its command line"),
    ),
    *_on(
        "why",
        ("next_view", "tab", "next view", "Go to the next view"),
        ("last_view", "shift+tab", "", "Go to the view before"),
        ("open", "enter", "edit", "Open this line in the editor"),
        ("profile", "P", "profile", "Take a new profile"),
        ("trace", "T", "trace", "Choose an instance, and trace the search on it"),
        ("write", "w", "write", "Write the trace to a file"),
    ),
    *_on(
        ANYWHERE,
        ("stop", "x ctrl+c", "stop", "Stop the work under way; finished runs are kept"),
        *(
            (f"show_{page}", str(number), "", f"Go to the page {page.title()}")
            for number, page in enumerate(PAGES, start=1)
        ),
        ("theme", "t", "", "Switch between the dark and the light theme"),
        ("braille", "", "", "Switch braille in plots, for fonts that lack it"),
        ("palette", "ctrl+p", "palette", "Search all actions"),
        ("back", "escape", "back", "Go back"),
        ("help", "question_mark f1", "help", "Show the keys"),
        ("quit", "ctrl+q q", "quit", "Quit; edits and finished runs are kept"),
    ),
)


def of_page(page: str) -> list[Action]:
    return [action for action in ACTIONS if action.page == page]


def bindings() -> list[Binding]:
    """These act before the next key is read, so fast typing keeps its order.

    A text field still gets its letters, and the focused widget has the first say on a few keys.
    """
    return [
        Binding(key, f"do({number})", priority=key not in ("ctrl+c", "escape", "enter"))
        for number, action in enumerate(ACTIONS)
        for key in action.keys.split()
    ]


def shown(key: str) -> str:
    return _SHOWN_AS.get(key, key).replace("ctrl+", "^")


def _types(key: str) -> bool:
    return len(key) == 1 or key in ("space", "slash", "question_mark", "enter")
