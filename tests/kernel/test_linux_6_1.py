"""A short run on Debian 12's own kernel, for what it does in another way than Linux 6.12."""

import pytest

from harness import ILI_CLI, TFTD, rgb565
from machines import PC
from pictures import Blocks
from screens import Panel, colours, eventually, flips_a_second, share_for_framebuffer
from wiring import bus_settings, plugged_in

pytestmark = pytest.mark.xdist_group("6.1")

SETTINGS = {**bus_settings("spi"), "panel.rotation": 90}


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    with PC(tmp_path_factory.mktemp("6.1"), kernel="amd64-6.1") as guest:
        guest.boot("/agent", ["VGA"])
        assert guest.run("uname -r").startswith("6.1.")
        guest.run(f"modprobe bochs; ln -s '{TFTD}' '{ILI_CLI}' /usr/local/bin")
        yield guest


def test_the_mirror_reads_a_card_without_prime_export(pc):
    blocks = Blocks(seed=1)
    with plugged_in(pc, "spi") as sim, pc.running_tftd(SETTINGS):
        pc.run(f"cat {pc.share('console', blocks.xrgb8888())} >/dev/fb0")
        with pc.running("ili-cli mirror --fps 5 --from /dev/dri/card0") as mirror:
            mirror.wait_until(lambda: blocks.are_on(sim))


def test_the_screen_has_16_bits_and_paces_page_flips(pc):
    picture = colours(seed=2)
    with (plugged_in(pc, "spi", controller="st7796s") as sim, pc.running_tftd(SETTINGS),
          pc.running("ili-cli screen") as screen):
        eventually(lambda: "the panel is /dev/fb1" in screen.log(), screen)
        assert pc.run("cat /sys/class/graphics/fb1/bits_per_pixel") == "16\n"
        pc.run(f"cat {share_for_framebuffer(pc, 'picture', picture, '/dev/fb1')} >/dev/fb1")
        Panel(pc, sim).wait_for(rgb565(picture), screen)
        assert flips_a_second(pc, "/dev/dri/card1") <= 61
