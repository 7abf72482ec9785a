"""Runs the unmodified daemon, with the real libgpiod, on the kernel mock."""

from harness import BUILD, run

LIBRARY = BUILD / "tests/mock/libmock-kernel.so"

# The settings that also say how the simulated module is built and wired.
MOCK_KEYS = {
    "bus.type": "bus", "bus.data": "data", "bus.wr": "wr", "bus.dc": "dc", "bus.rd": "rd",
    "bus.cs": "cs", "bus.reset": "reset", "panel.controller": "controller", "panel.size": "size",
    "backlight.pin": "backlight", "touch.type": "touch", "touch.irq": "irq", "bus.te": "te",
    "touch.reset": "touch_reset",
}


def put_on_mock(daemon, machine=""):
    """Wires a module as the daemon's settings say; machine adds to that, or overrides it."""
    del daemon.settings["sim.control"]
    wiring = [f"{MOCK_KEYS[key]}={value}" for key, value in daemon.settings.items()
              if key in MOCK_KEYS]
    daemon.env["LD_PRELOAD"] = str(LIBRARY)
    daemon.env["TFTD_MOCK"] = " ".join([*wiring, f"control={daemon.sim.path}", machine])
    return daemon


def refusal(daemon):
    """What a daemon that must not start says."""
    return run(*daemon.command_line(), env=daemon.env, status=1).stderr


def libgpiod_major(daemon):
    """The running daemon's version of the library; its sonames are 2 and 3."""
    with open(f"/proc/{daemon.process.pid}/maps") as maps:
        return 2 if "libgpiod.so.3" in maps.read() else 1
