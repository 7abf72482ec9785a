"""What was written against a release, or stored with it, works with this build."""

import contextlib
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from harness import BUILD, ILI_CLI, PATIENCE, TFTD, noise, run
from running import wait_for_screen
from test_restart import Manager
from test_touch_calibration import calibrate
from touchscreen import listening, running, touch_settings

RELEASE = Path(os.environ["TFTD_RELEASE"]).resolve()
OLD_TFTD, OLD_CLI = RELEASE / "build/daemon/tftd", RELEASE / "build/cli/ili-cli"
LIBRARIES = {"old": RELEASE / "build/lib", "new": BUILD / "lib"}


def old(daemon):
    daemon.program = OLD_TFTD
    return daemon


def linked(library, daemon):
    return {"LD_LIBRARY_PATH": str(LIBRARIES[library]), "TFTD_SOCKET": str(daemon.socket),
            "LD_BIND_NOW": "1"}


def test_a_client_built_from_its_header(make_daemon, tmp_path):
    client = tmp_path / "client"
    run("gcc", "-o", client, Path(__file__).with_name("client.c"), "-I", RELEASE / "lib",
        "-L", LIBRARIES["old"], "-llcd")

    def outcome(daemon, library):
        with running(client, env={**os.environ, **linked(library, daemon.start())}) as process:
            first = process.stdout.readline()
            daemon.sim.command("press 30,100")
            rest, errors = process.communicate(timeout=PATIENCE)
        assert process.returncode == 0, errors
        return (first + rest).decode(), daemon.sim.glass().tobytes()

    settings = touch_settings("ft6336")
    released = outcome(old(make_daemon(settings)), "old")
    assert released[0] == "pixels F81F 1147 id 9341\ntouch 100,209 finger 0\n"
    for library in LIBRARIES:
        assert outcome(make_daemon(settings), library) == released


@pytest.mark.parametrize("library", LIBRARIES)
def test_its_tool_and_python_module(daemon, library):
    env = linked(library, daemon)
    run(OLD_CLI, "stream", input=noise(240, 320).tobytes(), env=env)
    assert np.array_equal(daemon.screen(), noise(240, 320))
    for command in "doctor", "stats", "readid", "power off", "power on", "rotate 270":
        run(OLD_CLI, *command.split(), env=env)
    run(sys.executable, "-Bc", "import tftd; tftd.Display().fill('red')",
        env={**env, "PYTHONPATH": str(RELEASE / "lib/python")})
    assert np.array_equal(daemon.screen(), np.full((240, 320), 0xF800))


def test_its_commands_options_and_report_fields_remain(make_daemon):
    def options(*command):
        text = run(*command, "--help").stdout.partition("Examples:")[0]
        return set(re.findall(r"--[a-z][a-z-]*", text))

    commands = re.findall(r"^  ([a-z]+)  ", run(OLD_CLI, "--help").stdout, re.MULTILINE)
    assert len(commands) > 25
    for command in commands:
        assert options(OLD_CLI, command) <= options(ILI_CLI, command), command
    assert options(OLD_TFTD) <= options(TFTD)

    settings = {**touch_settings("xpt2046"), "backlight.pin": 18}
    before, after = old(make_daemon(settings)).start(), make_daemon(settings).start()
    for report in "info", "stats":
        theirs, ours = (json.loads(daemon.cli(report, "--json").stdout)
                        for daemon in (before, after))
        assert set(theirs) <= set(ours)


def test_its_keys_remain():
    def keys(program, section):
        refusal = run(program, "--check", "--config", "/dev/null", f"--set={section}.?=", status=2)
        return set(refusal.stderr.split("which takes ")[1].strip().split(", "))

    for section in "panel", "bus", "backlight", "touch":
        assert keys(OLD_TFTD, section) <= keys(TFTD, section)


@pytest.mark.parametrize("path", [RELEASE / "systemd/tftd.conf",
                                  *sorted(RELEASE.glob("systemd/examples/*.conf"))],
                         ids=lambda path: path.name)
def test_its_configurations_give_the_same_glass(make_daemon, path):
    assert "is valid" in run(TFTD, "--check", "--config", path).stdout
    bus = re.findall(r"^type *= *(8080|spi|spi3|waveshare)\b", path.read_text(), re.MULTILINE)
    settings = {"bus.type": "sim", "sim.bus": (bus or ["8080"])[0], "touch.uinput": "no"}

    def glass(daemon):
        daemon.config.write_bytes(path.read_bytes())
        daemon.start().cli("testcard")
        return daemon.sim.glass()

    assert np.array_equal(glass(make_daemon(settings)), glass(old(make_daemon(settings))))


@pytest.mark.parametrize("chip", ["xpt2046", "ft6336"])
def test_its_touch_calibration(make_daemon, chip):
    daemon = old(make_daemon(touch_settings(chip))).start()
    calibrate(daemon, finger=lambda index, x, y: (239 - x, 319 - y))
    daemon.stop()
    daemon.program = TFTD
    with listening(daemon.start()) as events:
        assert events.tap(40, 60) == pytest.approx((199, 259), abs=2)


def test_an_upgrade_keeps_its_picture_and_its_running_client(make_daemon):
    daemon = old(make_daemon())
    with contextlib.closing(Manager(daemon)) as manager:
        manager.start()
        daemon.cli("rotate", 90)
        with running(OLD_CLI, "stream", "--every-frame", stdin=subprocess.PIPE,
                     env={**os.environ, **linked("old", daemon)}) as stream:
            stream.stdin.write(noise(320, 240).tobytes())
            wait_for_screen(daemon, stream, noise(320, 240))

            daemon.stop()
            manager.listen()
            daemon.program = TFTD
            manager.start()
            assert np.array_equal(daemon.screen(), noise(320, 240))

            stream.stdin.write(noise(320, 240, seed=2).tobytes())
            wait_for_screen(daemon, stream, noise(320, 240, seed=2))
        daemon.stop()
