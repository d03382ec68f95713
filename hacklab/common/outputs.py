"""The check that every option which names an output file makes before it writes."""

from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.common.folders import LAB_STATE

_WRITTEN_BY_HAND = {".yaml": "a suite, a portfolio or a lab's settings", ".py": "source code"}


def refuse_to_overwrite(target: Path, *inputs: Path | str) -> None:
    """An earlier output may be replaced, but no instance and no part of a hack."""
    from base_solver.cli.outputs import precious_content

    content = precious_content(str(target), [str(each) for each in inputs])
    if not content and target.is_file():
        real = target.resolve()
        own = "one of the lab's own files" if LAB_STATE in real.parts else ""
        content = _WRITTEN_BY_HAND.get(real.suffix.lower().replace(".yml", ".yaml"), own)
    if content:
        remedy = "Name another file, or delete this one first."
        raise InputError(f"writing here would overwrite {content}.", remedy, target)
