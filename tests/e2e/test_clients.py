"""Several clients at once, and clients that misbehave."""

import contextlib
import os
import random
import re
import select
import signal
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import wire
from harness import PATIENCE, noise, wait_until
from wire import Connection, Puppet, words

RED, GREEN, BLUE = 0xF800, 0x07E0, 0x001F


@pytest.fixture
def bystander(daemon):
    """A client that must be able to draw after the test, and then have the daemon to itself."""
    with Connection(daemon).hello() as connection:
        connection.call(wire.SYNC)
        files = wire.open_files(daemon)
        yield connection
        assert_served(daemon, connection, seed=99)
        wait_until(lambda: wire.open_files(daemon) == files)
        assert connection.report(wire.STATS)["clients"] == 1


def assert_served(daemon, client, seed):
    client.canvas[:16, :16] = patch = noise(16, 16, seed)
    client.present((0, 0, 16, 16))
    assert np.array_equal(client.pixels(wire.READ_PIXELS, 0, 0, 16, 16), patch)
    assert np.array_equal(daemon.sim.glass()[:16, :16], patch)


@contextlib.contextmanager
def flood(daemon, request, body=b""):
    """Keeps a connection's queue full of one request, until the daemon hangs up."""
    answered, stop = threading.Event(), threading.Event()

    def pump():
        for _ in range(16):
            connection.send(request, body)
        with contextlib.suppress(ConnectionError):
            while not stop.is_set() and connection.receive():
                answered.set()
                connection.send(request, body)

    with Connection(daemon).hello() as connection:
        thread = threading.Thread(target=pump)
        thread.start()
        try:
            assert answered.wait(PATIENCE)
            yield
        finally:
            stop.set()
            thread.join()


def test_clients_share_the_screen_and_their_picture_outlives_them(daemon):
    with Puppet(daemon) as first, Puppet(daemon) as second, Puppet(daemon) as third:
        first.do("fill", 0, 0, 240, 100, RED)
        second.show((0, 100, 240, 100), GREEN)
        assert not daemon.sim.glass()[:100].any()
        first.do("present", 0, 0, 240, 100)
        third.do("fill", 0, 200, 240, 120, BLUE)
        third.do("present", 0, 200, 240, 120)

    expected = np.repeat([[RED] * 240, [GREEN] * 240, [BLUE] * 240], (100, 100, 120), axis=0)
    wait_until(lambda: np.array_equal(daemon.sim.glass(), expected))
    with Connection(daemon).hello() as later:
        assert np.array_equal(later.canvas, expected)


def test_liblcd_takes_more_rectangles_than_a_request_holds(daemon):
    with Puppet(daemon) as client:
        client.do("fill", 0, 0, 240, 320, RED)
        client.do("present-singly", 5, 5, 30, 20)
        client.do("sync")
    glass = daemon.sim.glass()
    assert (glass[5:25, 5:35] == RED).all() and np.count_nonzero(glass) == 600


def test_liblcd_learns_of_a_rotation_in_three_ways(daemon):
    with Puppet(daemon) as presenter, Puppet(daemon) as asker, Puppet(daemon) as listener:
        listener.do("listen")
        daemon.cli("rotate", 90)

        presenter.do("fill", 0, 0, 240, 320, RED)
        assert presenter.ask("present", 0, 0, 240, 320) == \
            "ESTALE the screen has been rotated and is now 320x240; try again"
        presenter.show((300, 0, 20, 10), RED)
        assert asker.ask("size") == "320x240"
        asker.show((300, 10, 20, 10), GREEN)
        listener.do("await-geometry")
        listener.show((300, 20, 20, 10), BLUE)

    screen = daemon.screen()
    assert screen[:30:10, 319].tolist() == [RED, GREEN, BLUE] and np.count_nonzero(screen) == 600


def test_what_a_killed_client_never_presented_is_wiped(daemon):
    with Connection(daemon).hello(wire.LISTEN), Puppet(daemon) as victim:
        victim.show((0, 0, 10, 10), GREEN)
        victim.do("fill", 0, 0, 240, 320, RED)
        files = wire.open_files(daemon)
        victim.kill()
        wait_until(lambda: wire.open_files(daemon) < files)
    with Connection(daemon).hello() as later:
        assert np.array_equal(later.canvas, np.pad([[GREEN] * 10] * 10, ((0, 310), (0, 230))))


def test_what_a_killed_client_never_presented_reaches_no_other(daemon):
    with Puppet(daemon) as survivor, Connection(daemon).hello() as released, \
            Puppet(daemon) as victim:
        survivor.do("fill", 0, 10, 10, 10, BLUE)
        victim.show((0, 0, 10, 10), GREEN)
        victim.do("fill", 0, 0, 240, 320, RED)
        victim.kill()
        with Puppet(daemon) as later:
            later.do("present", *wire.EVERYTHING)
        released.present(wire.EVERYTHING)
        survivor.do("present", *wire.EVERYTHING)
        survivor.do("sync")
    glass = daemon.sim.glass()
    assert (glass[:10, :10] == GREEN).all() and (glass[10:20, :10] == BLUE).all()
    assert np.count_nonzero(glass) == 200


@pytest.mark.parametrize("turns", [[90], [90, 0]])
@pytest.mark.parametrize("call", [("sync",), ("read", 0, 0)])
def test_a_frame_that_a_rotation_has_wiped_is_not_lost_in_silence(daemon, turns, call):
    with Puppet(daemon) as client:
        client.do("fill", 0, 0, 240, 320, RED)
        for degrees in turns:
            daemon.cli("rotate", degrees)
        client.ask(*call)
        assert client.ask("present", 0, 0, 240, 320).startswith("ESTALE")
        client.show((0, 0, 10, 10), GREEN)

        client.do("rotate", 90 - turns[-1])
        client.show((10, 0, 10, 10), GREEN)
    assert np.count_nonzero(daemon.sim.glass()) == 200


def test_clients_that_go_in_mid_request(daemon, bystander):
    for request, body in [(wire.READ_PIXELS, words(0, 0, 240, 100)), (wire.SYNC, b""),
                          (wire.READ_ID, b""), (wire.COPY_PICTURE, words(0, 0, 240, 320)),
                          (wire.DIAGNOSE, words(0))]:
        with contextlib.ExitStack() as stack:
            for victim in [stack.enter_context(Connection(daemon).hello()) for _ in range(8)]:
                victim.send(request, body)
            bystander.present()


def test_clients_that_stall(daemon, bystander):
    with Connection(daemon), Connection(daemon) as unwelcomed, Connection(daemon).hello() as reader:
        unwelcomed.send(wire.HELLO, words(wire.MAGIC, wire.VERSION, wire.DRAW))
        reader.send(wire.READ_PIXELS, words(0, 300, 240, 20))
        assert_served(daemon, bystander, seed=1)
        assert reader.receive().file.read() == bytes(2 * 240 * 20)


def test_a_client_that_never_reads_is_disconnected(daemon, bystander):
    with Connection(daemon).hello() as deaf, pytest.raises(ConnectionError):
        for _ in range(100_000):
            deaf.send(wire.INFO)
    assert "it does not read its replies, so it is disconnected" in daemon.log()


def test_a_listener_that_never_reads_is_disconnected(start_daemon):
    daemon = start_daemon({"panel.size": "8x8"})
    with Connection(daemon).hello(wire.LISTEN) as deaf, Connection(daemon).hello() as client:
        hang_up = select.poll()
        hang_up.register(deaf.socket, select.POLLHUP)
        for turn in range(100_000):
            client.call(wire.ROTATE, words(turn % 2 * 180))
            if hang_up.poll(0):
                break
        assert client.report(wire.STATS)["clients"] == 1


def test_floods_hold_nobody_up(daemon, bystander):
    with flood(daemon, wire.PRESENT, words(0, 16, 240, 304) * wire.MAX_RECTS), \
            flood(daemon, wire.READ_PIXELS, words(0, 0, 240, 8)), flood(daemon, wire.SYNC), \
            flood(daemon, 1000):
        for seed in range(5):
            assert_served(daemon, bystander, seed)


def test_clients_take_turns_however_much_one_has_queued(daemon, bystander):
    with Connection(daemon).hello() as greedy:
        daemon.process.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, daemon.process.pid, os.WSTOPPED)
        for _ in range(50):
            greedy.send(wire.PRESENT)
        bystander.send(wire.STATS)
        daemon.process.send_signal(signal.SIGCONT)
        assert re.search(b"\0npresents\0[01]\0", bystander.receive().body)


def test_nonsense_is_refused_and_cannot_fill_the_log(daemon, bystander):
    dice = random.Random(1)
    for _ in range(30):
        with Connection(daemon) as babbler:
            babbler.socket.send(dice.randbytes(dice.randrange(1, 5000)))
            assert babbler.receive().status < 0 and babbler.receive() is None
    with Connection(daemon).hello() as babbler:
        for _ in range(300):
            body = dice.randbytes(dice.randrange(1, 100, 2))
            assert babbler.ask(dice.randrange(16), body).status < 0
    assert daemon.log().count("client with process ID") == 10


def test_a_client_that_overruns_its_picture_misleads_no_other(daemon, bystander):
    with Connection(daemon).hello() as careless:
        careless.memory[:] = b"\xFF" * len(careless.memory)
    assert bystander.is_retired()
    assert not bystander.hello().is_retired()


def test_sigterm_ends_a_busy_daemon_with_status_0(daemon):
    with Connection(daemon), Connection(daemon).hello(wire.LISTEN) as listener, \
            flood(daemon, wire.READ_PIXELS, words(0, 0, 240, 100)), \
            flood(daemon, wire.READ_PIXELS, words(0, 0, 240, 100)), \
            flood(daemon, wire.PRESENT, words(*wire.EVERYTHING)), flood(daemon, wire.SYNC):
        daemon.stop()
        assert listener.receive() is None
    assert not daemon.socket.exists()


def count_sleeps(daemon):
    """Being preempted is not waking up, so only voluntary switches count."""
    return sum(int(re.search(r"^voluntary_ctxt_switches:\s*(\d+)", path.read_text(), re.M)[1])
               for path in Path(f"/proc/{daemon.process.pid}/task").glob("*/status"))


def count_ticks(daemon):
    fields = Path(f"/proc/{daemon.process.pid}/stat").read_text().rpartition(")")[2].split()
    return int(fields[11]) + int(fields[12])


# The system calls in which the daemon's threads wait, by number: the argument that holds the
# time-out, and its value for "never".
ENDLESS_WAITS = {
    "x86_64": {7: (2, 0xFFFFFFFF), 202: (3, 0), 232: (3, 0xFFFFFFFF), 271: (2, 0),
               281: (3, 0xFFFFFFFF), 441: (3, 0)},
    "aarch64": {22: (3, 0xFFFFFFFF), 73: (2, 0), 98: (3, 0), 441: (3, 0)},
}


def count_wake_up_sources(daemon):
    """How many time-outs and timers are pending, or None if a thread ran while we looked."""
    process = Path(f"/proc/{daemon.process.pid}")
    sleeps, count = count_sleeps(daemon), 0
    for path in process.glob("task/*/syscall"):
        number, *arguments = path.read_text().split()
        if number in ("running", "-1"):
            return None
        index, never = ENDLESS_WAITS[os.uname().machine].get(int(number), (0, None))
        count += int(arguments[index], 16) not in (never, never and 2**64 - 1)
    for path in process.glob("fdinfo/*"):
        with contextlib.suppress(FileNotFoundError):
            count += bool(re.search(r"^it_value: (?!\(0, 0\))", path.read_text(), re.M))
    return count if count_sleeps(daemon) == sleeps else None


def test_at_rest_only_the_status_check_wakes_the_daemon(start_daemon):
    """The check is an hour away, so whatever else were pending would stay in sight."""
    daemon = start_daemon({"panel.check_seconds": 3600})
    with Connection(daemon).hello(wire.LISTEN), Connection(daemon).hello() as client:
        client.show(RED)
        wait_until(lambda: count_wake_up_sources(daemon) == 1)


def test_a_status_check_costs_at_most_5_wake_ups(start_daemon):
    daemon = start_daemon({"panel.check_seconds": 1})

    def at_rest():
        return wait_until(lambda: count_wake_up_sources(daemon) == 1 and count_sleeps(daemon))

    checked, start, sleeps = daemon.stats()["bytes_read"], time.monotonic(), at_rest()
    wait_until(lambda: count_sleeps(daemon) > sleeps)
    sleeps = at_rest() - sleeps
    most_checks = 1 + int(time.monotonic() - start)  # 1 or 2, unless this test was held up
    assert sleeps <= 5 * most_checks
    wait_until(lambda: daemon.stats()["bytes_read"] > checked)


def test_with_nothing_to_check_no_timer_is_left_to_wake_the_daemon(start_daemon):
    daemon = start_daemon({"panel.check_seconds": 0})
    daemon.cli("fill", "red")
    wait_until(lambda: count_wake_up_sources(daemon) == 0)
