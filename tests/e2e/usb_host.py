"""Plays the kernel's part for the real worker process of "ili-cli screen"."""

import contextlib
import socket
import struct
import subprocess
from pathlib import Path

from harness import BUILD, PATIENCE, wait_until

SET_BUFFER, SET_STATE_CHECK, SET_STATE_COMMIT, SET_DISPLAY_ENABLE = 0x60, 0x61, 0x62, 0x64


class Host:
    def __init__(self, link, parent, process):
        self.link = link
        self.parent = parent  # the socket that tftd-screen itself would hold
        self.process = process

    def _submit(self, endpoint, is_in, length, setup=bytes(8), data=b""):
        self.link.sendall(struct.pack(">7I12x", 1, 1, 1, is_in, endpoint, 0, length) + setup + data)
        status, length = struct.unpack(">20xiI20x", self.link.recv(48, socket.MSG_WAITALL))
        assert status == 0
        return self.link.recv(length, socket.MSG_WAITALL) if is_in and length else b""

    def get(self, request):
        return self._submit(0, True, 512, struct.pack("<BBHHH", 0xC1, request, 0, 0, 512))

    def set(self, request, data=b""):
        self._submit(0, False, len(data), struct.pack("<BBHHH", 0x41, request, 0, 0, len(data)),
                     data)

    def modes(self):
        """The sizes on offer. The first is the preferred one."""
        modes = list(struct.iter_unpack("<4xH6xH6xI", self.get(0x55)))
        assert [flags for _, _, flags in modes] == [0x400] + [0] * (len(modes) - 1)
        return [(width, height) for width, height, _ in modes]

    def set_mode(self, width, height, properties=b""):
        self.set(SET_STATE_CHECK, struct.pack("<4xH6xH10xBB", width, height, 0x40, 0) + properties)
        self.set(SET_STATE_COMMIT)

    def draw(self, pixels, x=0, y=0):
        height, width = pixels.shape
        self.set(SET_BUFFER, struct.pack("<5I5x", x, y, width, height, pixels.nbytes))
        self._submit(1, False, pixels.nbytes, data=pixels.tobytes())

    def set_power(self, on):
        self.set(SET_DISPLAY_ENABLE, bytes([on]))

    def set_brightness(self, percent):
        self.set_mode(*self.modes()[0], struct.pack("<HQ", 12, percent))

    def threads(self):
        return list(Path(f"/proc/{self.process.pid}/task").iterdir())

    def statuses(self):
        """The fields of each thread's status file."""
        return [{name: value.strip() for name, value in
                 (line.split(":", 1) for line in (thread / "status").read_text().splitlines())}
                for thread in self.threads()]

    def wait_until_asleep(self):
        """A thread counts as running from the moment that it is woken."""
        wait_until(lambda: all(status["State"].startswith("S") for status in self.statuses()))

    def wakes(self):
        return sum(int(status["voluntary_ctxt_switches"]) for status in self.statuses())


def admit_the_worker(daemon):
    """Under root the worker is nobody, with the socket's group."""
    daemon.folder.chmod(0o755)
    daemon.socket.chmod(0o660)


@contextlib.contextmanager
def plugged_in(daemon, env=None):
    admit_the_worker(daemon)
    (link, its_link), (parent, its_parent) = socket.socketpair(), socket.socketpair()
    link.settimeout(PATIENCE)
    parent.settimeout(PATIENCE)
    command = [BUILD / "tests/unit/screen/worker", daemon.socket]
    with link, parent, subprocess.Popen(command, stdin=its_link, stdout=its_parent,
                                        stderr=subprocess.PIPE, text=True, env=env) as process:
        try:
            its_link.close()
            its_parent.close()
            assert parent.recv(1), process.stderr.read()
            yield Host(link, parent, process)
        finally:
            process.kill()
