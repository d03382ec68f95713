"""Pressing real keys, and reading the screen."""

import asyncio

from textual.events import Paste

from hacklab.tui.app import HacklabApp

PATIENCE = 120  # Seconds, for a loaded machine.


class Student:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    async def settle(self):
        await self.pilot.pause()
        await self.until(lambda: self.app.jobs.pending <= len(self.app.jobs.visible))

    async def waits_for_work(self, seconds):
        await self.until(lambda: not self.app.jobs.pending, seconds)

    async def press(self, *keys):
        for key in keys:
            await self.settle()
            await self.pilot.press(key)
        await self.settle()

    async def type(self, text):
        await self.settle()
        await self.pilot.press(*text)

    async def paste(self, text):
        await self.settle()
        self.app.post_message(Paste(text))
        await self.settle()

    async def click(self, text, times=1):
        await self.settle()
        await self.sees(text)
        await self.pilot.pause(0.2)
        rows = enumerate(self.screen.split("\n"))
        place = next((row.index(text), y) for y, row in rows if text in row)
        await self.pilot.click(offset=place, times=times)
        await self.settle()

    async def until(self, holds, seconds=PATIENCE):
        for _ in range(seconds * 10):
            if holds():
                return
            await asyncio.sleep(0.1)
        raise AssertionError(f"Waited in vain at this screen:\n{self.screen}")

    async def sees(self, text, seconds=PATIENCE):
        await self.until(lambda: text in self.screen, seconds)


def drive(lab, steps, size=(80, 24)):
    async def run():
        async with HacklabApp(lab).run_test(size=size, notifications=True) as pilot:
            student = Student(pilot)
            await student.sees("Hacks (")
            await steps(student)

    asyncio.run(run())
