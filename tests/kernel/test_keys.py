"""From a bouncing button, through gpiolib and uinput, to the console."""

import base64
import json
import re
import struct

import pytest

from wiring import bus_settings, plugged_in

pytestmark = pytest.mark.xdist_group("pc")

PINS = {"h": 5, "i": 6, "go": 16, "spare": 26}
KEYS = {"h": ("KEY_H", 35), "i": ("key_i", 23), "go": ("KEY_ENTER", 28)}
SETTINGS = {**bus_settings("spi"), **{f"buttons.{name}": pin for name, pin in PINS.items()},
            **{f"keys.{name}": key for name, (key, _) in KEYS.items()}}
EV_KEY, REPEAT = 1, 2


def key_events(pc):
    events = struct.iter_unpack("16xHHi", base64.b64decode(pc.run("base64 /run/keys")))
    return [(code, value) for kind, code, value in events if kind == EV_KEY]


def lines_held(pc):
    """As the kernel lists them. The panel itself has DC and RESET."""
    listing = pc.run("mountpoint -q /sys/kernel/debug || mount -t debugfs none /sys/kernel/debug;"
                     " cat /sys/kernel/debug/gpio")
    return len(re.findall(r"\|tftd\s*\) in ", listing))


def test_mapped_buttons_type_at_the_console_and_leave_no_key_down(pc):
    with plugged_in(pc, "spi") as sim, pc.running_tftd(SETTINGS) as daemon:
        node = json.loads(pc.run("ili-cli info --json"))["keyboard"]
        pc.run(f": >/run/keys; : >/run/line; (cat <{node} >/run/keys &) 2>/dev/null;"
               " (head -n 1 </dev/tty1 >/run/line &) 2>/dev/null")
        daemon.wait_until(lambda: node in pc.attempt("readlink /proc/[0-9]*/fd/0")[1])
        expected = []
        for name, (_, code) in KEYS.items():
            for position, value in ("down", 1), ("up", 0):
                sim.command(f"button {PINS[name]} {position}")
                daemon.wait_until(lambda: (code, value) in key_events(pc))
                expected.append((code, value))
        assert [event for event in key_events(pc) if event[1] != REPEAT] == expected

        # A key repeats if the guest is slow to see its release.
        daemon.wait_until(lambda: re.fullmatch(r"h+i+\n", pc.run("cat /run/line")))
        assert re.search("h+i+", pc.run("cat /dev/vcs1"))

        assert lines_held(pc) == len(KEYS)
        with pc.running("ili-cli buttons", status=143) as listener:
            listener.wait_until(lambda: lines_held(pc) == len(PINS))
            sim.command(f"button {PINS['spare']} down")
            listener.wait_until(lambda: listener.log() == "down spare\n")
        daemon.wait_until(lambda: lines_held(pc) == len(KEYS))

        sim.command(f"button {PINS['h']} down")
        daemon.wait_until(lambda: key_events(pc)[-1] == (35, REPEAT))
    assert "tftd buttons" not in pc.run("cat /proc/bus/input/devices")
    pc.run("printf '\\033c' >/dev/tty1")
