"""A finger on the simulated glass, and `ili-cli touch` to tell what came of it."""

import contextlib
import itertools
import json
import select
import subprocess

import numpy as np

from harness import ILI_CLI, PATIENCE, wait_until

CHIPS = ["xpt2046", "ft6336", "stmpe610", "tsc2007", "gt911", "cst816"]
IRQ = 26
MARK = 0xF800


def touch_settings(chip, **more):
    """Without uinput, so that a test never presses anything on the developer's own desktop."""
    keys = {"type": chip, "irq": IRQ, "uinput": "no", **more}
    return {f"touch.{key}": value for key, value in keys.items() if value is not None}


@contextlib.contextmanager
def running(*command, **options):
    with subprocess.Popen([str(word) for word in command], bufsize=0, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def running_cli(daemon, *arguments):
    return running(ILI_CLI, "--socket", daemon.socket, *arguments)


def wiggle_until(daemon, condition):
    """Nothing tells when a program has begun to listen, so a finger moves until it has."""
    places = itertools.cycle(["press 60,60 pressure=100", "press 70,70 pressure=100"])
    wait_until(lambda: daemon.sim.command(next(places)) is None or condition())
    daemon.sim.command("release")


class Events:
    def __init__(self, daemon, process):
        self.daemon = daemon
        self.stream = process.stdout
        wiggle_until(daemon, lambda: self.ready(0.03))
        while self.next()["type"] != "up":
            pass

    def ready(self, timeout):
        return bool(select.select([self.stream], [], [], timeout)[0])

    def next(self):
        assert self.ready(PATIENCE)
        return json.loads(self.stream.readline())

    def after(self, command):
        """The next event, as (type, point, x, y)."""
        if command:
            self.daemon.sim.command(command)
        event = self.next()
        return event["type"], event["point"], event["x"], event["y"]

    def tap(self, x, y):
        """Where a press at this place of the glass is reported."""
        kind, _, *place = self.after(f"press {x},{y}")
        assert kind == "down"
        assert self.after("release") == ("up", 0, *place)
        return tuple(place)

    def tap_pixel(self, x, y):
        """Presses where this pixel is seen, so that the test has no geometry of its own."""
        self.daemon.cli("fill", "black")
        self.daemon.cli("fill", f"{MARK:#06x}", "--rect", f"{x},{y},1,1")
        [(glass_y, glass_x)] = np.argwhere(self.daemon.sim.glass() == MARK)
        return self.tap(glass_x, glass_y)


@contextlib.contextmanager
def listening(daemon):
    with running_cli(daemon, "touch", "--json") as process:
        yield Events(daemon, process)
