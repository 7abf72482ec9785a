"""What tftd's touchscreen reports to the system, read from its evdev node."""

import base64
import contextlib
import json
import struct

SYNC, TOUCH, ABS_X, ABS_Y = (0, 0), (1, 0x14A), (3, 0), (3, 1)  # an event's type and code


def frames(pc):
    """The device's state at each SYN_REPORT so far."""
    state = {TOUCH: 0}
    for kind, code, value in struct.iter_unpack("16xHHi",
                                                base64.b64decode(pc.run("base64 /run/events"))):
        state[kind, code] = value
        if (kind, code) == SYNC:
            yield dict(state)


@contextlib.contextmanager
def recording_touches(pc, node):
    """Opens the node once, as LVGL does."""
    pc.run(": >/run/events")
    node = pc.run(f"realpath {node}").strip()
    with pc.running(f"cat <{node} >/run/events", status=143) as reader:
        reader.wait_until(lambda: node in pc.attempt(f"readlink /proc/{reader.pid}/fd/0")[1])
        yield


def tap(pc, sim, daemon, x, y):
    """Presses the glass, and gives the place that evdev reports."""
    with recording_touches(pc, json.loads(pc.run("ili-cli info --json"))["touch_uinput"]):
        sim.command(f"press {x},{y}")
        daemon.wait_until(lambda: any(frame[TOUCH] for frame in frames(pc)))
        sim.command("release")
        daemon.wait_until(lambda: not list(frames(pc))[-1][TOUCH])
    down = next(frame for frame in frames(pc) if frame[TOUCH])
    return down[ABS_X], down[ABS_Y]
