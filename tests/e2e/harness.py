"""Runs the built tftd and ili-cli, and looks at the simulated glass."""

import json
import os
import socket
import subprocess
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TFTD_BUILD", ROOT / "build/plain")).resolve()
TFTD = BUILD / "daemon/tftd"
ILI_CLI = BUILD / "cli/ili-cli"
PATIENCE = 60  # seconds; only there so that a hang ends


def run(*command, status=0, input=b"", env=None):
    """Runs a program, checks its exit status, and gives its output as text."""
    result = subprocess.run([str(word) if isinstance(word, (int, Path)) else word
                             for word in command],
                            input=input.encode() if isinstance(input, str) else input,
                            env={**os.environ, **(env or {})}, capture_output=True,
                            timeout=PATIENCE)
    result.stdout = result.stdout.decode(errors="replace")
    result.stderr = result.stderr.decode(errors="replace")
    assert result.returncode == status, result.stderr
    assert "Sanitizer" not in result.stderr and "runtime error" not in result.stderr, result.stderr
    return result


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return result


def noise(width, height, seed=1):
    return np.random.default_rng(seed).integers(0, 1 << 16, (height, width), dtype="<u2")


def rgb565(rgb):
    """A Pillow image or an array of R, G, B as RGB565, dropping the low bits."""
    red, green, blue = np.moveaxis(np.asarray(rgb, dtype="<u2")[..., :3], -1, 0)
    return (red >> 3) << 11 | (green >> 2) << 5 | blue >> 3


class Sim:
    """The simulator's control socket."""

    def __init__(self, path):
        self.path = path

    def _ask(self, line):
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(PATIENCE)
            connection.connect(str(self.path))
            connection.sendall(line.encode() + b"\n")
            with connection.makefile("rb") as stream:
                answer, _, body = stream.read().partition(b"\n")
        assert answer.split()[0] == b"ok", answer
        return answer[3:].decode(), body

    def command(self, line):
        return self._ask(line)[0]

    def glass(self):
        """What the lit glass shows with the module in its usual portrait, as rows of RGB565."""
        return self._picture("glass")

    def view(self):
        """What a person sees: the glass, or black while the backlight is off."""
        return self._picture("view")

    def _picture(self, question):
        size, pixels = self._ask(question)
        width, height = map(int, size.split())
        return np.frombuffer(pixels, "<u2").reshape(height, width)

    def counters(self):
        pairs = (word.split("=") for word in self.command("counters").split())
        return {name: int(value) for name, value in pairs}

    def violations(self):
        return self._ask("violations")[1].decode().splitlines()


class Daemon:
    """One tftd, with its socket, configuration, state and log in a folder of its own."""

    def __init__(self, folder, settings, env=None):
        self.folder = folder
        self.socket = folder / "tftd.sock"
        self.config = folder / "tftd.conf"
        self.config.touch()
        self.sim = Sim(folder / "sim.sock")
        self.settings = {"sim.control": self.sim.path, **settings}
        self.env = {"STATE_DIRECTORY": str(folder), **(env or {})}
        self.program = TFTD
        self.process = None

    def command_line(self):
        settings = [f"--set={key}={value}" for key, value in self.settings.items()]
        return [self.program, "--config", self.config, "--socket", self.socket, *settings]

    def start(self):
        notify_path = self.folder / "notify.sock"
        notify_path.unlink(missing_ok=True)
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as notify, \
                open(self.folder / "log", "ab") as log:
            notify.bind(str(notify_path))
            notify.settimeout(0.05)
            self.process = subprocess.Popen(
                self.command_line(), stdin=subprocess.DEVNULL, stderr=log,
                env={**os.environ, **self.env, "NOTIFY_SOCKET": str(notify_path)})

            def ready():
                assert self.process.poll() is None, self.log()
                try:
                    return b"READY=1" in notify.recv(4096)
                except TimeoutError:
                    return False

            wait_until(ready)
        return self

    def stop(self):
        """Ends the daemon. A breach of the panel's protocol, or an unclean exit, fails the test."""
        if self.process is None:
            return
        process, self.process = self.process, None
        try:
            assert process.poll() is None, self.log()
            assert self.sim.violations() == []
        finally:
            process.terminate()
            status = process.wait(PATIENCE)
        assert status == 0, self.log()

    def kill(self):
        process, self.process = self.process, None
        process.kill()
        process.wait()

    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def cli(self, *arguments, **options):
        return run(ILI_CLI, "--socket", self.socket, *arguments, **options)

    def info(self):
        return json.loads(self.cli("info", "--json").stdout)

    def stats(self):
        return json.loads(self.cli("stats", "--json").stdout)

    def screen(self):
        """The glass, turned so that the picture is upright."""
        return np.rot90(self.sim.glass(), self.info()["rotation"] // 90)
