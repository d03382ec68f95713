"""Pressing real keys, and reading the screen, in a way that a stalled machine cannot upset."""

import asyncio
import time
from functools import partial

from textual.events import Key, Paste

from hacklab.tui.app import HacklabApp

PATIENCE = 120  # Seconds, for a loaded machine.


class Student:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app
        self._toasts = []  # Since the last key: a toast may expire before it is ever drawn.
        pilot._wait_for_screen = partial(pilot._wait_for_screen, PATIENCE)

    def hears(self, message):
        if toast := getattr(message, "notification", None):
            self._toasts.append(toast.message)

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    async def settle(self):
        """The pilot's own pause takes a process that gets no CPU for one with nothing to do."""
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            await self.pilot.pause(0)
            while asyncio.get_running_loop()._ready and time.monotonic() < deadline:
                await asyncio.sleep(0)
            jobs, screen = self.app.jobs, self.app.screen
            is_drawn = screen.is_mounted and not (screen._layout_required or screen._callbacks)
            if is_drawn and jobs.pending <= sum(bool(job.label) for job in jobs.long_ones):
                return
            await asyncio.sleep(0.02)
        raise AssertionError(f"It never came to rest at this screen:\n{self.screen}")

    async def waits_for_work(self, seconds):
        await self.until(lambda: not self.app.jobs.pending, seconds)

    async def press(self, *keys):
        for key in keys:
            await self.type([key])

    async def type(self, text):
        await self.settle()
        self._toasts.clear()
        await self.pilot.press(*text)
        await self.settle()

    async def hurries(self, *keys):
        """All at once, as a terminal hands over what was typed while the app was busy."""
        await self.settle()
        for key in keys:
            self.app.post_message(Key(key, key if len(key) == 1 else None))
        await self.settle()

    async def quits(self, key):
        await self.settle()
        await self.pilot.press(key)
        await self.until(lambda: self.app.return_value == 0)

    async def paste(self, text):
        await self.settle()
        self.app.post_message(Paste(text))
        await self.settle()

    async def click(self, text, times=1):
        await self.sees(text)
        await self.settle()
        rows = enumerate(self.screen.split("\n"))
        place = next((row.index(text), y) for y, row in rows if text in row)
        await self.pilot.click(offset=place, times=times)
        await self.settle()

    async def until(self, holds, seconds=PATIENCE):
        deadline = time.monotonic() + seconds
        while not holds():
            assert self.app._exception is None, "The app has failed."
            assert time.monotonic() < deadline, f"Waited in vain at this screen:\n{self.screen}"
            await asyncio.sleep(0.05)

    async def sees(self, text):
        await self.until(lambda: any(text in each for each in (self.screen, *self._toasts)))


def drive(lab, steps, size=(80, 24)):
    """Each step has its own patience; this bounds the app's start and its end."""
    app, students = HacklabApp(lab), []
    started, stepped = asyncio.Event(), asyncio.Event()

    def hook(message):
        for student in students:
            student.hears(message)

    async def session():
        async with app.run_test(size=size, notifications=True, message_hook=hook) as pilot:
            students.append(student := Student(pilot))
            started.set()
            try:
                await student.sees("Hacks (")
                await steps(student)
            finally:
                stepped.set()
                if app.is_running:
                    await app.end(0)

    async def watch():
        # Not asyncio.timeout, nor asyncio.run: both cancel and wait, and Textual swallows that.
        task = asyncio.create_task(session())
        task.add_done_callback(lambda _: (started.set(), stepped.set()))
        await asyncio.wait_for(started.wait(), PATIENCE)
        await stepped.wait()
        await asyncio.wait([task], timeout=PATIENCE)
        assert task.done(), f"The app did not end. Still waiting: {asyncio.all_tasks()}"
        task.result()

    loop = asyncio.new_event_loop()
    try:
        loop.run_until_complete(watch())
    finally:
        app.jobs.close()
        if left := asyncio.all_tasks(loop):
            for task in left:
                task.cancel()
            loop.run_until_complete(asyncio.wait(left, timeout=1))
        loop.close()
