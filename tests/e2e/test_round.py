"""On round glass, what tftd itself draws stays inside the circle."""

import json

import numpy as np
import pytest

from test_touch_calibration import calibrate
from touchscreen import touch_settings

ROUND = {"panel.board": "waveshare-1.28", "bus.type": "sim"}
NAVY = 0x0010


def hidden(glass):
    """The pixels whose middle is beyond the circle."""
    height, width = glass.shape
    y, x = np.indices(glass.shape) + 0.5
    return glass[np.hypot(x - width / 2, y - height / 2) > min(width, height) / 2]


def notices(daemon):
    return json.loads(daemon.cli("layer", "list", "--json").stdout)


def test_programs_can_learn_the_shape(start_daemon):
    assert start_daemon(ROUND).info()["shape"] == "round"
    assert start_daemon().info()["shape"] == "rect"


@pytest.mark.parametrize("settings", [ROUND, {"panel.shape": "round", "panel.size": "121x161"}])
@pytest.mark.parametrize("words", [1, 8, 300])
def test_a_notice_is_whole(start_daemon, settings, words):
    daemon = start_daemon(settings)
    daemon.cli("fill", "navy")
    daemon.cli("notify", "word " * words, "--title", "Title", "--icon", "ok", "--for", 600)
    [notice] = notices(daemon)
    glass = daemon.sim.glass()
    assert (hidden(glass) == NAVY).all()
    assert (glass != NAVY).sum() > 0.95 * notice["width"] * notice["height"]


def test_notices_that_do_not_fit_wait_until_the_newer_ones_go(start_daemon):
    daemon = start_daemon(ROUND)
    daemon.cli("fill", "navy")
    for index in range(6):
        daemon.cli("notify", f"Notice {index}", "--name", f"n{index}", "--for", 600)
        assert (hidden(daemon.sim.glass()) == NAVY).all()
    shown = [notice["name"] for notice in notices(daemon) if notice["y"] < 240]
    assert len(shown) > 1 and shown[-1] == "n5" and "n0" not in shown
    for name in shown:
        daemon.cli("layer", "remove", name)
    assert all(notice["y"] < 240 for notice in notices(daemon))
    assert (hidden(daemon.sim.glass()) == NAVY).all()


def test_the_calibration_targets_can_be_seen_and_pressed(start_daemon):
    daemon = start_daemon({**ROUND, **touch_settings("cst816")})

    def finger(index, x, y):
        assert not hidden(daemon.sim.glass()).any()
        return x, y

    assert "Calibrated" in calibrate(daemon, finger=finger)


def test_the_test_card_is_whole_and_its_border_is_the_rim(start_daemon):
    daemon = start_daemon(ROUND)
    daemon.cli("testcard")
    glass = daemon.sim.glass()
    assert not hidden(glass).any()
    assert (glass[[1, 120, 238, 120], [120, 1, 120, 238]] == 0xFFFF).all()

    square = start_daemon({"panel.size": "168x168"})
    square.cli("testcard")
    inside, expected = glass[37:203, 37:203].copy(), square.sim.glass()[1:-1, 1:-1].copy()
    size_label = np.s_[140:, 50:120]
    assert not np.array_equal(inside[size_label], expected[size_label])
    inside[size_label] = expected[size_label]
    assert np.array_equal(inside, expected)
