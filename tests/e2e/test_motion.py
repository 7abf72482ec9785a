"""Video that comes faster than the bus can carry it, in the running daemon."""

import contextlib
import itertools
import subprocess
import sys

import numpy as np
import pytest
from harness import ILI_CLI, PATIENCE, ROOT, wait_until

sys.path.insert(0, str(ROOT / "tests/bench"))

import scenes  # noqa: E402

# A whole frame takes half a second.
SLOW_BUS = {"bus.gpio": "libgpiod", "sim.call_times": "typical", "sim.realtime": "yes",
            "panel.rotation": 90}


@pytest.fixture(scope="module")
def clip():
    return scenes.balloon(320, 240, count=8).frames


@contextlib.contextmanager
def streaming(daemon, frames, until):
    """Plays the frames round and round. The stream then stays open, so it does not sync."""
    with subprocess.Popen([ILI_CLI, "--socket", daemon.socket, "stream", "--fps", "30"],
                          stdin=subprocess.PIPE) as player:
        def play_on():
            player.stdin.write(frames.tobytes())
            player.stdin.flush()
            return until(daemon.stats())

        wait_until(play_on)
        yield
        player.stdin.close()
        assert player.wait(PATIENCE) == 0


def test_video_goes_in_slices_and_ends_exact_unasked(start_daemon, clip):
    daemon = start_daemon(SLOW_BUS)
    with streaming(daemon, clip, until=lambda stats: stats["slices"] >= 10):
        wait_until(lambda: np.array_equal(daemon.screen(), clip[-1]))


def test_the_end_of_a_stream_waits_for_the_exact_picture(start_daemon, clip):
    daemon = start_daemon(SLOW_BUS)
    with streaming(daemon, clip, until=lambda stats: stats["slices"] > 0):
        pass
    assert np.array_equal(daemon.screen(), clip[-1])


def test_exact_motion_sends_whole_frames(start_daemon, clip):
    daemon = start_daemon({**SLOW_BUS, "panel.motion": "exact"})
    daemon.cli("stream", "--fps", 30, input=clip.tobytes())
    assert daemon.stats()["slices"] == 0
    assert np.array_equal(daemon.screen(), clip[-1])


def test_text_goes_in_whole_frames(start_daemon):
    frames = scenes.drawn("console").frames
    daemon = start_daemon(SLOW_BUS)
    daemon.cli("stream", "--fps", 30, input=frames.tobytes())
    assert daemon.stats()["slices"] == 0
    assert np.array_equal(daemon.screen(), frames[-1])


def test_every_frame_is_shown_whole_when_asked_for(start_daemon, clip):
    daemon = start_daemon({**SLOW_BUS, "panel.size": "120x160"})
    frames = clip[:, ::2, ::2]
    before = daemon.stats()
    daemon.cli("stream", "--every-frame", input=frames.tobytes())
    assert daemon.stats()["pixels"] - before["pixels"] >= sum(
        np.count_nonzero(old != new) for old, new in itertools.pairwise(frames))
    assert np.array_equal(daemon.screen(), frames[-1])
