"""Pressing real keys, and reading the screen."""

import asyncio

from hacklab.tui.app import HacklabApp


class Student:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    async def settle(self):
        await self.pilot.pause()
        while self.app.jobs.pending > len(self.app.jobs.visible):
            await self.pilot.pause(0.05)

    async def press(self, *keys):
        for key in keys:
            await self.settle()
            await self.pilot.press(key)
        await self.settle()

    async def type(self, text):
        await self.settle()
        await self.pilot.press(*text)

    async def sees(self, text, seconds=600):
        for _ in range(seconds * 5):
            if text in self.screen:
                return
            await asyncio.sleep(0.2)
        raise AssertionError(f"{text!r} is not on the screen:\n{self.screen}")


def drive(lab, steps, size=(80, 24)):
    async def run():
        async with HacklabApp(lab).run_test(size=size, notifications=True) as pilot:
            student = Student(pilot)
            await student.sees("Hacks (")
            await steps(student)

    asyncio.run(run())
