"""ili-cli mirror on the kernel's DRM drivers and frame buffer devices."""

import contextlib

import numpy as np
import pytest

from harness import BUILD, rgb565
from pictures import Blocks
from touches import tap
from wiring import TOUCH_IRQ, bus_settings, plugged_in

pytestmark = pytest.mark.xdist_group("pc")

CARDS = {"bochs": "/dev/dri/card0", "virtio-gpu": "/dev/dri/card1"}


@pytest.fixture(scope="module")
def sim(pc):
    pc.run(f"modprobe -a {' '.join(CARDS)}")
    # The console lights only the first card. Closing the other makes it show its frame buffer.
    pc.run(f": <{CARDS['virtio-gpu']}")
    settings = {**bus_settings("spi"), "panel.rotation": 90, "touch.type": "ft6336",
                "touch.device": "/dev/i2c-1", "touch.irq": TOUCH_IRQ}
    with plugged_in(pc, "spi", touch="ft6336", irq=TOUCH_IRQ) as sim, pc.running_tftd(settings):
        yield sim


@contextlib.contextmanager
def compositor(pc, card):
    """Gives a function that puts a picture on the card by a change of "mode" or a page "flip"."""
    pc.run("rm -f /run/scenes; mkfifo /run/scenes")
    with pc.running(f"'{BUILD}/tests/kernel/scanout' {card} <>/run/scenes", status=143) as job:
        def show(how, blocks):
            shown = job.log().count("shown")
            file = pc.share(f"scene-{job.pid}-{shown}", blocks.xrgb8888())
            pc.run("echo {} {}x{} {} >/run/scenes".format(how, *blocks.size, file))
            job.wait_until(lambda: job.log().count("shown") > shown)

        yield show


def paint_console(pc, device, seed):
    blocks = Blocks(seed)
    pc.run(f"cat {pc.share(f'console-{seed}', blocks.xrgb8888())} >{device}")
    return blocks


@pytest.mark.parametrize("number, driver", enumerate(CARDS))
def test_a_card_is_followed_through_flips_and_mode_changes(pc, sim, number, driver):
    console = paint_console(pc, f"/dev/fb{number}", seed=number)
    with pc.running(f"ili-cli mirror --fps 5 --from {CARDS[driver]}") as mirror:
        mirror.wait_until(lambda: console.are_on(sim))
        # The compositor starts second, and fails if the mirror has kept DRM master.
        with compositor(pc, CARDS[driver]) as show:
            for how, blocks in [("mode", Blocks(10)), ("flip", Blocks(11)), ("flip", Blocks(12)),
                                ("mode", Blocks(13, 1280, 768)), ("flip", Blocks(14, 1280, 768))]:
                show(how, blocks)
                mirror.wait_until(lambda: blocks.are_on(sim))
        # The console returns only if the mirror lets go of the card. bochs clears it at that
        # moment, so it is painted until it stays.
        mirror.wait_until(lambda: paint_console(pc, f"/dev/fb{number}", seed=number).are_on(sim))


def test_a_frame_buffer_is_followed(pc, sim):
    with pc.running("ili-cli mirror --fps 5 --from /dev/fb0") as mirror:
        for seed in 20, 21:
            blocks = paint_console(pc, "/dev/fb0", seed)
            mirror.wait_until(lambda: blocks.are_on(sim))


@pytest.mark.parametrize("options, column, row", [
    ("--crop 320,80,240,400", 6, 1), ("--crop 160,240,480,160", 2, 4),
    ("--crop 320,80,240,400 --fit cover", 4, 3), ("--crop 320,160,160,160 --fit none", 5, 2)])
def test_a_touch_lands_on_what_is_seen_under_it(pc, sim, options, column, row):
    blocks = Blocks(seed=0)
    blocks.colors[:] = 0x40
    blocks.colors[row, column] = mark = 0xF0, 0, 0
    picture = pc.share(f"mark-{column}", blocks.xrgb8888())
    pc.run(f"ili-cli fill black; cat {picture} >/dev/fb0")
    with pc.running(f"ili-cli mirror --fps 5 --from /dev/fb0 {options}") as mirror:
        mirror.wait_until(lambda: (sim.glass() == rgb565(mark)).any())
        pc.run("ili-cli read 0,0")  # which waits for the whole frame
        y, x = np.argwhere(sim.glass() == rgb565(mark)).mean(axis=0).round().astype(int)
        # The touchscreen's 320x240 steps span the monitor, so a block is 40 of them.
        assert tap(pc, sim, mirror, x, y) == pytest.approx((40 * column + 20, 40 * row + 20), abs=2)


def test_the_active_output_is_found(pc, sim):
    blocks = paint_console(pc, "/dev/fb0", seed=30)
    pc.run("ili-cli mirror --once")
    pc.settle()
    assert blocks.are_on(sim)


def test_without_the_capability_it_says_so(pc, sim):
    said = pc.run("setpriv --bounding-set -sys_admin ili-cli mirror --once --from /dev/dri/card0",
                  status=1)
    assert "needs CAP_SYS_ADMIN" in said
