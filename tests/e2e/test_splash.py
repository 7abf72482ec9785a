"""panel.splash, and what ends it."""

import numpy as np
import pytest
from PIL import Image

from harness import wait_until
from usb_host import plugged_in
from wire import layers

RED, BLUE = 0xF800, 0x001F
SPLASH = np.pad(np.full((240, 240), RED), ((40, 40), (0, 0)))


@pytest.fixture
def logo(tmp_path):
    Image.new("RGB", (60, 60), "red").save(tmp_path / "my logo #1.png")
    return tmp_path / "my logo #1.png"


@pytest.fixture
def daemon(start_daemon, logo):
    return start_daemon({"panel.splash": logo})


@pytest.mark.parametrize("layer", [[], ["--layer", "corner"]])
def test_it_goes_whole_when_a_program_draws_anywhere(daemon, layer):
    daemon.cli("splash")
    daemon.cli("info")
    assert np.array_equal(daemon.screen(), SPLASH)
    if layer:
        daemon.cli("layer", "add", "corner", "--box", "0,0,5,5")
    daemon.cli(*layer, "pixel", "1,1", "blue")
    assert np.argwhere(daemon.screen()).tolist() == [[1, 1]]


def test_it_never_covers_a_program_that_drew_first(daemon):
    daemon.cli("fill", "blue")
    daemon.cli("splash")
    assert (daemon.screen() == BLUE).all() and not layers(daemon)


def test_without_the_key_there_is_none(start_daemon):
    daemon = start_daemon({})
    daemon.cli("splash")
    assert not layers(daemon)


@pytest.mark.parametrize("damage", [
    lambda path: path.unlink(), lambda path: path.write_text("no picture"),
    lambda path: path.write_bytes(path.read_bytes()[:60])])
def test_a_bad_file_is_named_and_skipped(daemon, logo, damage):
    damage(logo)
    said = daemon.cli("splash", status=1).stderr
    assert "skipping panel.splash" in said and str(logo) in said
    assert not daemon.screen().any() and not layers(daemon)


def test_it_outlasts_a_screen_that_is_being_set_up_or_is_black(daemon):
    daemon.cli("splash")
    with plugged_in(daemon) as host:
        def present_count():
            """The worker sets the power after it has dealt with the pixels."""
            for on in False, True:
                host.set_power(on)
                wait_until(lambda: daemon.info()["power"] == on)
            return daemon.stats()["presents"]

        host.draw(np.full((8, 8), BLUE, "<u2"))
        assert present_count() == 1
        host.draw(np.zeros((320, 240), "<u2"))
        host.parent.send(b"\0")
        assert present_count() == 1
        host.draw(np.full((1, 1), BLUE, "<u2"), 7, 9)
        wait_until(lambda: np.argwhere(daemon.screen()).tolist() == [[9, 7]])
