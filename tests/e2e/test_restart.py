"""Starting, crashing and coming back, on its own and with the test in systemd's place."""

import contextlib
import fcntl
import os
import signal
import socket
import subprocess
from pathlib import Path

import numpy as np
import pytest

import wire
from harness import PATIENCE, noise, run, wait_until
from running import running
from wire import Connection, Puppet, words

RED, GREEN, BLUE = 0xF800, 0x07E0, 0x001F


class Manager:
    """What systemd does for the service: holds its socket and its fd store, and hears from it."""

    def __init__(self, daemon, socket_type=socket.SOCK_SEQPACKET):
        self.daemon = daemon
        self.store, self.heard = [], []
        self.socket = socket.socket(socket.AF_UNIX, socket_type)
        self.socket.bind(str(daemon.socket))
        self.socket.listen()
        self.notify = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.notify.bind(str(daemon.folder / "manager.sock"))
        self.notify.setblocking(False)

    def close(self):
        for file in self.socket, self.notify, *(file for _, file in self.store):
            file.close()

    def launch(self, **env):
        passed = [("tftd.socket", self.socket), *self.store]
        fds = [fcntl.fcntl(file, fcntl.F_DUPFD_CLOEXEC, 100) for _, file in passed]
        moves = " ".join(f"{place}<&{fd}-" for place, fd in enumerate(fds, 3))
        self.heard.clear()
        with open(self.daemon.folder / "log", "ab") as log:
            self.daemon.process = subprocess.Popen(
                ["bash", "-c", f'LISTEN_PID=$$ exec "$@" {moves}', "-",
                 *self.daemon.command_line()],
                pass_fds=fds, stdin=subprocess.DEVNULL, stderr=log,
                env={**os.environ, **self.daemon.env, "NOTIFY_SOCKET": self.notify.getsockname(),
                     "LISTEN_FDS": str(len(fds)),
                     "LISTEN_FDNAMES": ":".join(name for name, _ in passed), **env})
        for fd in fds:
            os.close(fd)

    def listen(self):
        """All the lines that this run has sent so far."""
        with contextlib.suppress(BlockingIOError):
            while True:
                message, fds, _, _ = socket.recv_fds(self.notify, 4096, 4)
                lines = message.decode().splitlines()
                name = dict(line.split("=", 1) for line in lines).get("FDNAME")
                if "FDSTOREREMOVE=1" in lines:
                    self.store = [entry for entry in self.store if entry[0] != name]
                if "FDSTORE=1" in lines:
                    self.store += [(name, open(fd, "r+b", 0)) for fd in fds]
                self.heard += lines
        return self.heard

    def start(self, **env):
        self.launch(**env)
        wait_until(lambda: "READY=1" in self.listen() or self.daemon.process.poll() is not None)
        assert "READY=1" in self.heard, self.daemon.log()

    def crash(self):
        self.daemon.kill()
        self.listen()

    def await_exit(self):
        process, self.daemon.process = self.daemon.process, None
        try:
            return process.wait(PATIENCE)
        finally:
            process.kill()


@pytest.fixture
def manager(make_daemon):
    with contextlib.closing(Manager(make_daemon())) as made:
        yield made


@pytest.fixture(params=["systemd", "by hand"])
def service(request, make_daemon):
    """A running daemon, how to kill it and how to start it again. Only systemd has an fd store."""
    if request.param == "by hand":
        daemon = make_daemon().start()
        return daemon, daemon.kill, daemon.start
    manager = request.getfixturevalue("manager")
    manager.start()
    return manager.daemon, manager.crash, manager.start


def test_a_second_daemon_is_refused_and_leaves_the_first_alone(daemon):
    daemon.cli("fill", "red")
    refusal = run(*daemon.command_line(), status=1).stderr
    assert f"{daemon.socket} is in use, as when tftd is already running" in refusal
    assert (daemon.screen() == RED).all()


def test_a_file_at_the_sockets_path_is_kept(make_daemon):
    daemon = make_daemon()
    daemon.socket.write_text("precious")
    assert "exists and is not a socket" in run(*daemon.command_line(), status=1).stderr
    assert daemon.socket.read_text() == "precious"


def test_socket_activation_serves_the_client_that_caused_it(manager):
    daemon = manager.daemon
    with Connection(daemon) as client:
        client.send(wire.HELLO, words(wire.MAGIC, wire.VERSION, wire.DRAW))
        manager.start()
        assert client.receive().width == 240
    assert any(line.startswith("STATUS=simulated ILI9341, 240x320") for line in manager.heard)

    daemon.stop()
    assert manager.listen()[-1] == "STOPPING=1"
    assert daemon.socket.exists()


@pytest.mark.parametrize("command", [["fill", "red"], ["term", "--background", "red", "true"]])
def test_a_command_goes_through_though_stopping_daemons_hang_up_on_it(manager, command):
    manager.socket.settimeout(PATIENCE)
    with running(manager.daemon, *command) as process:
        for _ in range(2):
            manager.socket.accept()[0].close()
        process.send_signal(signal.SIGSTOP)  # a slow start must not use up its three seconds
        manager.start()
        process.send_signal(signal.SIGCONT)
        assert process.wait(PATIENCE) == 0
    assert (manager.daemon.screen() == RED).all()


def test_the_waiting_client_learns_why_the_daemon_cannot_start(manager):
    manager.daemon.config.write_text("[panel]\nrotation = 45\n")
    with Connection(manager.daemon) as client:
        client.send(wire.HELLO, words(wire.MAGIC, wire.VERSION, wire.DRAW))
        manager.launch()
        code, explanation = client.receive().refusal()
    assert code == "EHOSTDOWN" and f"cannot start: {manager.daemon.config}:2:" in explanation
    assert manager.await_exit() == 2


def test_a_socket_of_the_wrong_type_is_refused(make_daemon):
    with contextlib.closing(Manager(make_daemon(), socket.SOCK_STREAM)) as manager:
        manager.launch()
        assert manager.await_exit() == 2
    assert "needs ListenSequentialPacket=" in manager.daemon.log()


def test_the_watchdog_is_fed(manager):
    manager.start(WATCHDOG_USEC="100000")
    wait_until(lambda: manager.listen().count("WATCHDOG=1") >= 3)


def test_the_picture_and_its_rotation_survive_crashes(manager):
    daemon = manager.daemon
    manager.start()
    with Connection(daemon).hello() as client:
        client.call(wire.ROTATE, words(90))
        client.hello().show(picture := noise(320, 240))
        client.canvas[:] = RED
        for _ in range(2):
            manager.crash()
            assert sorted(name for name, _ in manager.store) == ["canvas", "layers", "picture"]
            manager.start()
            assert np.array_equal(daemon.screen(), picture)


def test_a_shared_canvas_that_fell_behind_is_not_taken_up(manager):
    daemon = manager.daemon
    manager.start()
    with Connection(daemon).hello():
        pass
    wait_until(lambda: daemon.stats()["clients"] == 1)
    daemon.cli("fill", "red")
    manager.crash()
    manager.start()
    with Connection(daemon).hello() as client:
        assert (client.canvas == RED).all()


@pytest.mark.parametrize("events", ["restart fill", "restart fill restart", "turn fill restart",
                                    "restart fill turn"])
def test_a_client_that_slept_through_restarts_undoes_nothing(manager, events):
    daemon = manager.daemon
    actions = {"restart": lambda: (manager.crash(), manager.start()),
               "fill": lambda: daemon.cli("fill", "red", "--rect", "0,0,100,100"),
               "turn": lambda: (daemon.cli("rotate", 90), daemon.cli("rotate", 0))}
    manager.start()
    with Puppet(daemon) as sleeper:
        sleeper.show((0, 0, 240, 240), BLUE)
        for event in events.split():
            actions[event]()
        expected = daemon.screen()
        sleeper.do("sync")
        sleeper.do("present", *wire.EVERYTHING)
        sleeper.do("sync")
    assert np.array_equal(daemon.screen(), expected) and expected[0, 0] == RED


def test_a_failure_of_the_fd_store_is_logged_once(manager):
    daemon = manager.daemon
    manager.launch(NOTIFY_SOCKET=str(daemon.folder / "absent"))
    for _ in range(2):
        with Connection(daemon).hello():
            pass
    assert daemon.log().count("a restart may lose the picture") == 1


def test_a_panel_that_stays_asleep_says_so(manager):
    daemon = manager.daemon
    manager.start()
    daemon.cli("power", "off")
    manager.crash()
    assert "stays asleep" not in daemon.log()
    manager.start()
    assert "stays asleep" in daemon.log()


def test_a_stored_picture_of_another_panel_is_dropped(manager):
    daemon = manager.daemon
    manager.start()
    with Puppet(daemon) as client:
        client.show((0, 0, 240, 320), RED)
        manager.crash()
        daemon.settings["panel.controller"] = "st7735"
        manager.start()
        assert client.ask("present", 0, 0, 240, 320) == \
            "ESTALE tftd restarted with a screen of 128x160; draw again"
        assert not daemon.sim.glass().any()
        client.show((0, 0, 128, 160), GREEN)
    assert (daemon.sim.glass() == GREEN).all()
    assert len(manager.store) == 2


def test_a_file_stored_by_a_later_version_is_not_taken_for_the_socket(manager):
    manager.store = [("tftd.socket", manager.socket)]
    manager.socket = open(os.memfd_create("novelty"), "rb")
    manager.start()
    assert manager.daemon.info()["width"] == 240


def open_sockets(client):
    found = set()
    for fd in Path(f"/proc/{client.process.pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):
            found.add(os.readlink(fd))
    return {name for name in found if name.startswith("socket:")}


def test_a_call_waits_for_the_daemon_and_loses_no_drawing(service):
    daemon, crash, start = service
    with Puppet(daemon) as client:
        client.show((0, 0, 240, 100), RED)
        before = open_sockets(client)
        crash()
        client.do("fill", 0, 100, 240, 220, GREEN)
        client.tell("present", 0, 100, 240, 220)

        # Once it is trying to return, it is held: a slow start must not use up its three seconds.
        wait_until(lambda: open_sockets(client) != before)
        client.process.send_signal(signal.SIGSTOP)
        start()
        client.process.send_signal(signal.SIGCONT)
        assert client.answer() == "ok"
        client.do("sync")
    glass = daemon.sim.glass()
    assert (glass[:100] == RED).all() and (glass[100:] == GREEN).all()


def test_drawing_survives_a_client_that_comes_and_goes_first(service):
    daemon, crash, start = service
    with Puppet(daemon) as client:
        client.do("fill", 0, 0, 240, 100, GREEN)
        client.do("fill", 0, 100, 240, 100, BLUE)
        crash()
        start()
        daemon.cli("fill", "red", "--rect", "0,0,240,50")
        wait_until(lambda: daemon.stats()["clients"] == 1)
        client.do("present", 0, 0, 240, 100)
        client.do("present", 0, 100, 240, 100)
        client.do("sync")
    glass = daemon.sim.glass()
    assert (glass[50:100] == GREEN).all() and (glass[100:200] == BLUE).all()


def test_a_client_that_returns_late_spoils_no_others_drawing(service):
    daemon, crash, start = service
    with Puppet(daemon) as early, Puppet(daemon) as late:
        early.show((0, 0, 240, 100), RED)
        late.show((0, 100, 240, 220), BLUE)
        crash()
        start()
        early.show((0, 0, 240, 100), RED)
        early.do("fill", 0, 0, 240, 50, GREEN)
        early.do("fill", 0, 50, 240, 50, 0)
        late.do("sync")
        early.do("present", 0, 0, 240, 100)
        early.do("sync")
    glass = daemon.sim.glass()
    assert (glass[:50] == GREEN).all() and not glass[50:100].any() and (glass[100:] == BLUE).all()


def test_a_client_that_only_listens_gets_its_picture_back(service):
    daemon, crash, start = service
    with Puppet(daemon) as client:
        client.show((0, 0, 240, 320), RED)
        client.do("listen")
        client.tell("await-geometry")
        crash()
        start()
        assert client.answer() == "ok"
        wait_until(lambda: (daemon.sim.glass() == RED).all())

        daemon.cli("rotate", 90)
        client.do("await-geometry")
        assert client.ask("size") == "320x240"
