"""From the package through ili-cli setup to a picture, and back. The tests run in order."""

import numpy as np
import pytest

from bridge import bridge
from harness import ROOT, rgb565
from machines import PC
from screens import eventually

pytestmark = pytest.mark.xdist_group("setup")

PACKAGES = ROOT / "build/package"
CONFIG_TXT = "/boot/firmware/config.txt"
AS_LCD_SHOW_LEFT_IT = "dtparam=audio=on\r\ndtoverlay=rpi-display:rotate=90\r\n[cm4]\r\notg_mode=1"
SETUP = f"SUDO_USER=pi ili-cli setup --from {CONFIG_TXT} --set bus.chip=tftd-header"
AS_PI = "setpriv --reuid pi --regid pi --init-groups"
STATE = """
    cd /; sha256sum boot/firmware/* etc/tftd/*; id -Gn pi
    systemctl is-enabled tftd tftd.socket tftd-screen || true"""


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    with PC(tmp_path_factory.mktemp("setup")) as guest:
        guest.boot("/lib/systemd/systemd", [])
        guest.run("useradd pi; mkdir -p /boot/firmware")
        guest.write(CONFIG_TXT, AS_LCD_SHOW_LEFT_IT)
        guest.write("/boot/firmware/cmdline.txt", "console=tty1 rootwait\n")
        yield guest


@pytest.fixture(scope="module")
def sim(pc):
    """Watterott's RPi-Display."""
    with bridge(pc.link, {"bus": "spi", "dc": 24, "reset": 23, "backlight": 18,
                          "touch": "xpt2046", "irq": 25}) as sim:
        yield sim


@pytest.fixture(scope="module")
def before(pc):
    pc.run(f"dpkg -i --force-confnew '{PACKAGES}'/liblcd1_*.deb '{PACKAGES}'/tftd_*.deb")
    return pc.run(STATE)


def is_lit(sim):
    return sim.command("backlight") == "1"


def shows_the_test_card(pc, sim):
    pc.settle()
    return set(rgb565(255 * np.eye(3))) <= set(sim.glass().ravel()) and is_lit(sim)


def set_up_without_a_reboot(pc):
    """The guest has its devices whatever config.txt says, so a reboot can be pretended."""
    return pc.run(f"{SETUP} --yes; rm /run/tftd-setup-awaits-reboot; {SETUP}")


def test_setup_works_after_meson_install(pc, sim):
    pc.install()
    set_up_without_a_reboot(pc)
    assert shows_the_test_card(pc, sim)
    pc.run(f"{SETUP} --screen")
    assert pc.show("tftd-screen", "ActiveState") == "active"
    pc.run("""
        ili-cli setup --undo
        cd /shared/install; find usr ! -type d -printf '/%p\\n' | xargs rm
        rm -r /etc/tftd /run/tftd-setup-awaits-reboot; systemctl daemon-reload""")
    assert pc.show("tftd-screen", "ActiveState") == "inactive"


def test_setup_needs_root_and_consent(pc, before):
    assert "sudo" in pc.run(f"{AS_PI} ili-cli setup rpi-display --yes", status=1)
    assert "+ dtparam=spi=on" in pc.run(f"{SETUP} </dev/null", status=1)
    assert pc.run(STATE) == before


def test_setup_asks_for_a_reboot_until_there_has_been_one(pc):
    assert "A reboot is needed" in pc.run(f"{SETUP} --yes")
    after = pc.run(STATE)
    assert after.endswith("pi tftd\nenabled\nenabled\ndisabled\n")
    assert "A reboot is needed" in pc.run(SETUP)
    assert pc.run(STATE) == after and pc.show("tftd", "ActiveState") == "inactive"


def test_after_the_reboot_the_user_draws_as_the_overlay_was_turned(pc, sim):
    pc.reboot()
    pc.run(f"{AS_PI} ili-cli fill red --rect 0,0,100,10")
    pc.settle()
    picture = np.zeros((240, 320))
    picture[:10, :100] = 0xF800
    assert np.array_equal(np.rot90(sim.glass(), 3), picture) and is_lit(sim)


def test_a_second_run_ends_with_the_test_card_and_the_doctor(pc, sim):
    state = pc.run(STATE)
    said = pc.run(SETUP)
    assert "No fault found" in said and "shows the test card" in said
    assert shows_the_test_card(pc, sim)
    assert pc.run(STATE) == state


def test_adjust_borrows_the_panel_from_the_service_and_gives_it_back(pc, sim):
    state = pc.run(STATE)
    assert "are right as they are" in pc.run("echo 1 | ili-cli adjust")
    assert "nothing was changed" in pc.run("ili-cli adjust", status=1)
    pc.run("systemctl is-active tftd; ili-cli testcard")
    assert shows_the_test_card(pc, sim) and pc.run(STATE) == state


def test_undo_puts_everything_back(pc, sim, before):
    pc.run("ili-cli setup --undo")
    pc.settle()
    assert pc.run(STATE) == before and not is_lit(sim)
    assert pc.run("systemctl is-active tftd tftd.socket", status=3) == "inactive\n" * 2


def test_a_shutdown_leaves_the_panel_dark(pc, sim):
    """A halt is what a Pi does too: its header keeps power."""
    set_up_without_a_reboot(pc)
    assert is_lit(sim) and "display_on=1" in sim.command("status")
    pc.run("(sleep 1; systemctl halt) &")
    eventually(lambda: "System halted" in pc.console())
    assert not is_lit(sim) and "display_on=0" in sim.command("status")
