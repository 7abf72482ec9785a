"""When something takes long or never ends: the bus, the disk, the daemon, or accept()."""

import os
import resource
import signal
import time

import numpy as np
import pytest

import wire
from harness import PATIENCE, noise, wait_until
from running import running, wait_for_screen
from test_backlight import pwm_settings
from test_clients import count_ticks
from test_restart import manager  # noqa: F401
from touchscreen import touch_settings
from wire import Connection, Puppet, words

RED = 0xF800
SLOW_BUS = {"sim.bus": "spi", "bus.speed_hz": "4MHz", "bus.read_speed_hz": "4MHz",
            "sim.realtime": "yes"}


def pause(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    os.waitid(os.P_PID, daemon.process.pid, os.WSTOPPED)


@pytest.mark.parametrize("request_, body", [
    (wire.DIAGNOSE, words(0)), (wire.READ_PIXELS, words(0, 0, 240, 320)), (wire.READ_ID, b""),
    (wire.BACKLIGHT, words(0))], ids=["diagnose", "read", "id", "backlight"])
def test_sigterm_while_a_job_waits_behind_a_slow_paint(start_daemon, request_, body):
    daemon = start_daemon(SLOW_BUS)
    with Connection(daemon).hello() as painter, Connection(daemon).hello() as asker:
        painter.canvas[:] = noise(240, 320)
        painter.present(wire.EVERYTHING)
        asker.send(request_, body)
        for _ in range(2):
            painter.report(wire.STATS)
        daemon.stop()


def test_a_screenshot_lets_updates_pass(start_daemon):
    """A read that held the bus to its end could never be seen part done, however often we tried."""
    daemon = start_daemon({**SLOW_BUS, "panel.sync": "off", "panel.check_seconds": 0})
    with Connection(daemon).hello() as reader, Connection(daemon).hello() as painter:
        def an_update_passes():
            start = painter.report(wire.STATS)["bytes_read"]
            reader.send(wire.READ_PIXELS, words(0, 0, 240, 320))
            marks = {0}
            while (read := painter.report(wire.STATS)["bytes_read"] - start) < 240 * 320 * 3:
                marks.add(read)
                painter.canvas[319, 239] ^= 1
                painter.present((239, 319, 1, 1))
                painter.call(wire.SYNC)
            assert reader.receive().status == 0
            return len(marks) > 2

        wait_until(an_update_passes)


def test_a_stuck_thread_shows_starves_the_watchdog_and_cannot_hold_up_the_end(
        manager, tmp_path):  # noqa: F811
    daemon = manager.daemon
    daemon.settings.update(pwm_settings(tmp_path))
    manager.start(WATCHDOG_USEC="400000")
    (tmp_path / "pwm0/duty_cycle").unlink()
    os.mkfifo(tmp_path / "pwm0/duty_cycle")
    with Connection(daemon).hello() as client, Connection(daemon).hello() as watcher:
        client.send(wire.BACKLIGHT, words(30))
        wait_until(lambda: manager.listen() and "is stuck" in watcher.report(wire.INFO)["state"])
        pings = manager.listen().count("WATCHDOG=1")
        time.sleep(0.3)
        assert manager.listen().count("WATCHDOG=1") == pings > 0
        daemon.process.terminate()
        assert manager.await_exit() == 1
    assert daemon.log().count("is stuck") == 1


def test_a_calibration_waits_for_the_disk_and_nobody_else_does(make_daemon):
    daemon = make_daemon(touch_settings("ft6336"))
    path = daemon.settings["touch.calibration"] = daemon.folder / "calibration"
    lock = daemon.folder / "disk"
    daemon.env["LD_PRELOAD"] = str(wire.BUILD / "tests/stress/libslow_disk.so")
    daemon.env["TFTD_DISK_FIFO"] = str(lock)
    daemon.env["ASAN_OPTIONS"] = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
    os.mkfifo(lock)
    daemon.start()
    corners = [(20, 20), (220, 20), (220, 300), (20, 300)]
    with Connection(daemon).hello() as calibrator:
        calibrator.send(wire.CALIBRATE, b"".join(words(x, y, x, y) for x, y in corners))
        with open(lock, "wb"):
            daemon.cli("fill", "red")
            assert daemon.info()["touch_calibrated"] is False
            lock.unlink()
        assert calibrator.receive().status == 0
    assert daemon.info()["touch_calibrated"] is True and path.exists()


def test_without_a_descriptor_to_accept_with_the_loop_rests_and_says_so_once(daemon):
    pid = daemon.process.pid
    limits = resource.prlimit(pid, resource.RLIMIT_NOFILE)
    resource.prlimit(pid, resource.RLIMIT_NOFILE, (3, limits[1]))
    with Connection(daemon) as client:
        client.send(wire.HELLO, words(wire.MAGIC, wire.VERSION, wire.DRAW))
        wait_until(lambda: "run out of descriptors" in daemon.log())
        ticks = count_ticks(daemon)
        time.sleep(0.8)
        assert count_ticks(daemon) - ticks <= os.sysconf("SC_CLK_TCK") / 10
        resource.prlimit(pid, resource.RLIMIT_NOFILE, limits)
        assert client.receive().status == 0
    assert daemon.log().count("run out of descriptors") == 1


def test_a_command_says_that_it_waits_for_a_paused_daemon(daemon):
    pause(daemon)
    with running(daemon, "fill", "red") as fill:
        try:
            assert b"tftd, which is starting or has been paused" in fill.stderr.readline()
        finally:
            daemon.process.send_signal(signal.SIGCONT)
        assert fill.wait(PATIENCE) == 0
    assert (daemon.screen() == RED).all()


@pytest.mark.parametrize("fate", [pause, lambda daemon: daemon.kill()], ids=["paused", "killed"])
def test_dispatch_delivers_a_rotation_without_the_daemon(daemon, fate):
    with Puppet(daemon) as client:
        client.show((0, 0, 10, 10), RED)
        client.do("listen")
        daemon.cli("rotate", 90)
        fate(daemon)
        try:
            assert client.ask("take-event") == "geometry 320x240"
        finally:
            if daemon.process:
                daemon.process.send_signal(signal.SIGCONT)
        if daemon.process:
            client.do("fill", 310, 0, 10, 10, RED)
            client.do("present", *wire.EVERYTHING)
            client.do("sync")
            assert np.count_nonzero(daemon.screen() == RED) == 200


def test_long_running_commands_outwait_an_absent_daemon(daemon):
    frame = noise(240, 320)
    with running(daemon, "stream") as stream, running(daemon, "stream") as stopped:
        for process in stream, stopped:
            process.stdin.write(bytes(frame.nbytes))
        wait_until(lambda: daemon.stats()["presents"] == 2)
        daemon.kill()
        for process in stream, stopped:
            process.stdin.write(frame.tobytes())
        for process in stream, stopped:
            assert b"tftd has gone away; waiting for it to come back" in process.stderr.readline()
        stopped.terminate()
        stopped.wait(PATIENCE)

        time.sleep(2.5)  # beyond the 3 s after which a single command gives up
        daemon.start()
        assert b"tftd is back" in stream.stderr.readline()
        wait_for_screen(daemon, stream, frame)
