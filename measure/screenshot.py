"""Save the Compare page of a lab's last bench: `python -m measure.screenshot LAB [FILE]`."""

import argparse
import asyncio
import re
from pathlib import Path

from hacklab import Lab
from hacklab.tui.app import HacklabApp
from hacklab.tui.looks import DARK, Looks

SIZE = (160, 44)
WEB_FONT = re.compile(r',\s*url\("https:[^"]*"\) format\("\w+"\)')  # a picture fetches nothing


async def screenshot(lab: Lab) -> str:
    outcome, app = lab.compare(), HacklabApp(lab)
    app.looks, app.theme = Looks(), DARK.name
    async with app.run_test(size=SIZE) as pilot:
        await app.compare(outcome)
        while app.jobs.pending:
            await pilot.pause(0.1)
        await pilot.pause(1)
        return WEB_FONT.sub("", app.export_screenshot())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lab", type=Path)
    usual = Path(__file__).resolve().parent.parent / "docs" / "screenshot.svg"
    parser.add_argument("file", type=Path, nargs="?", default=usual)
    arguments = parser.parse_args()
    arguments.file.write_text(asyncio.run(screenshot(Lab(arguments.lab))), encoding="utf-8")


if __name__ == "__main__":
    main()
