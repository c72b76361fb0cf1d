"""How long a key waits in the UI, in every view, on FET's largest examples."""

import argparse
import asyncio
import os
import tempfile
import time
from pathlib import Path

from tests.tui.driving import running

EXAMPLES = Path("/usr/share/doc/fet-data/examples")
TOUR = (
    "5 down ] v ] v v right v 1 down end tab f down space u u shift+tab enter enter escape "
    "2 pagedown tab space u 3 down right n + u tab down space u / a enter escape enter escape "
    "4 down right down space u b right b b / a e enter escape a escape 6 down 7 tab tab tab down 8 "
    "? escape ctrl+p escape L L 5 / escape 1 d escape S enter 3 4 escape"
)


async def longest_stall(action):
    """Seconds of the UI's own CPU for which no key could have been read, while `action` ran."""
    longest, task = 0, asyncio.ensure_future(action)
    while not task.done():
        before = time.thread_time()
        await asyncio.sleep(0)
        longest = max(longest, time.thread_time() - before)
        await asyncio.wait([task], timeout=0.002)
        longest = max(longest, time.thread_time() - before)
    await task
    return longest


async def tour(path):
    """Each key with its wait: until it is handled and drawn."""
    waits = []
    async with running() as user:
        await user.press("ctrl+o")
        await user.paste(str(path))

        async def open_it():
            await user.press("enter", wait=False)
            await user.until(lambda: user.app.session)
            await user.press("escape", wait=False)

        waits.append((await longest_stall(open_it()), "(opening)"))
        for number, key in enumerate(TOUR.split()):
            before = time.thread_time()
            await user.press(key, wait=False)
            waits.append((time.thread_time() - before, f"{key}#{number}"))
    return waits


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--sample", type=int, default=6, help="how many of the largest")
    arguments = parser.parse_args()
    largest = sorted(EXAMPLES.rglob("*.fet"), key=lambda path: -path.stat().st_size)
    for path in arguments.files or largest[: arguments.sample]:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["XDG_STATE_HOME"] = folder
            waits = sorted(asyncio.run(tour(path)), reverse=True)
        slow = [f"{key} {wait * 1000:.0f}" for wait, key in waits if wait > 0.1]
        median = waits[len(waits) // 2][0]
        print(
            f"{path.name}: median {median * 1000:.0f} ms, worst {waits[0][0] * 1000:.0f} ms, "
            f"{len(slow)} of {len(waits)} over 100 ms",
            *slow,
            sep="; ",
        )


if __name__ == "__main__":
    main()
