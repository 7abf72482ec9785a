"""The packages and "meson install" under real systemd. The tests run in order, on one machine."""

import json
import re

import numpy as np
import pytest

from harness import BUILD, ROOT, noise, run, wait_until
from machines import PC, ini
from pictures import Blocks
from test_keys import key_events
from wiring import TOUCH_IRQ, bus_settings, plugged_in

pytestmark = pytest.mark.xdist_group("systemd")

PACKAGES = ROOT / "build/package"
CONFIGURATION = "/etc/tftd/tftd.conf"
SETTINGS = {**bus_settings("spi"), "panel.rotation": 90,
            "backlight.pwm_chip": "pwmchip0", "backlight.pwm_channel": 1,
            "touch.type": "ft6336", "touch.device": "/dev/i2c-1", "touch.irq": TOUCH_IRQ,
            "buttons.a": 5, "keys.a": "KEY_F13"}
NODES = ["/dev/gpiochip0", "/dev/gpiomem0", "/dev/spidev0.0", "/dev/i2c-1", "/dev/uinput"]
CAP_SYS_ADMIN = 1 << 21


def as_user(name):
    return f"setpriv --reuid {name} --regid {name} --init-groups"


def capabilities(pc, unit):
    status = pc.run(f"cat /proc/{pc.show(unit, 'MainPID')}/status")
    return {int(mask, 16) for mask in re.findall(r"Cap(?:Eff|Bnd):\s*(\w+)", status)}


def draw_noise(pc, seed):
    picture = noise(320, 240, seed)
    pc.run(f"{as_user('member')} ili-cli stream <{pc.share(f'noise-{seed}', picture.tobytes())}")
    return picture


def shows(pc, sim, picture):
    pc.settle()
    return np.array_equal(np.rot90(sim.glass()), picture)


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    with PC(tmp_path_factory.mktemp("systemd")) as guest:
        guest.boot("/lib/systemd/systemd", ["virtio-gpu-pci"])
        guest.run("modprobe gpiomem name=gpiomem0; useradd member; useradd outsider")
        yield guest


@pytest.fixture(scope="module")
def sim(pc):
    with plugged_in(pc, "spi", touch="ft6336", irq=TOUCH_IRQ) as sim:
        yield sim


def test_the_packages_install_and_start_nothing(pc, sim):
    pc.run(f"dpkg -i '{PACKAGES}'/*.deb; usermod -aG tftd member")
    assert pc.run("systemctl is-active tftd tftd.socket tftd-mirror tftd-screen",
                  status=3) == "inactive\n" * 4


def test_enabling_works_with_the_configuration_as_shipped(pc):
    pc.run("systemctl enable --now tftd")
    assert pc.run(f"{as_user('member')} ili-cli readid") == "9341 ILI9341\n"


def test_a_wrong_configuration_is_reported_and_not_retried(pc):
    pc.run(f"printf '[bus]\\ncolour = red\\n' >{CONFIGURATION}; systemctl restart tftd", status=1)
    assert pc.show("tftd", "ActiveState") == "failed"
    wait_until(lambda: f"{CONFIGURATION}:2" in pc.run("journalctl -u tftd"))


def test_a_client_is_told_why_the_daemon_cannot_start(pc):
    missing = ini({**SETTINGS, "bus.device": "/dev/spidev3.0"})
    pc.run(f"cat {pc.share('missing.conf', missing.encode())} >{CONFIGURATION}")
    said = pc.run(f"{as_user('member')} ili-cli fill red", status=1)
    assert "/dev/spidev3.0 does not exist" in said


def test_a_member_draws_on_real_devices(pc, sim):
    pc.run(f"cat {pc.share('tftd.conf', ini(SETTINGS).encode())} >{CONFIGURATION}")
    pc.run("systemctl reset-failed 'tftd*'; systemctl restart tftd")
    assert shows(pc, sim, draw_noise(pc, seed=1))

    opened = pc.run(f"readlink /proc/{pc.show('tftd', 'MainPID')}/fd/*").split()
    assert {"/dev/spidev0.0", "/dev/i2c-1", "/dev/uinput"} <= set(opened)


def test_the_backlight_is_dimmed_through_sysfs(pc):
    pc.run(f"{as_user('member')} ili-cli backlight 25")
    state = pc.run("cd /sys/class/pwm/pwmchip0/pwm1; cat enable period duty_cycle")
    enabled, period, duty_cycle = map(int, state.split())
    assert enabled and 0 < duty_cycle == period // 4


def test_the_doctor_finds_no_fault_from_within_the_sandbox(pc, sim):
    picture = draw_noise(pc, seed=8)
    assert json.loads(pc.run(f"{as_user('member')} ili-cli doctor --json"))["faults"] == 0
    assert shows(pc, sim, picture)


def test_the_python_module_draws(pc, sim):
    pc.run(f"""{as_user('member')} python3 -c '
import tftd
with tftd.Display() as display:
    display.show_buffer(bytes([0xE0, 0x07]) * 320 * 240)'""")
    assert shows(pc, sim, np.full((240, 320), 0x07E0))


def test_others_are_refused_and_told_of_the_group(pc):
    said = pc.run(f"{as_user('outsider')} ili-cli fill red", status=1)
    assert "no permission" in said and "usermod -aG tftd" in said


def test_members_gain_no_raw_device(pc):
    for node in NODES:
        said = pc.run(f"{as_user('member')} sh -c ': <{node}'", status=2)
        assert "Permission denied" in said


def test_the_groups_of_raspberry_pi_os_keep_their_access(pc):
    pc.run("""
        groupadd gpio; usermod -aG gpio outsider
        cd /etc/udev/rules.d
        echo 'SUBSYSTEM=="gpio|*gpiomem*", GROUP="gpio", MODE="0660"' >99-com.rules
        udevadm control --reload; udevadm trigger --settle -s gpio -s gpiomem0""")
    for user in "outsider", "tftd":
        pc.run(f"{as_user(user)} sh -c ': <>/dev/gpiochip0 <>/dev/gpiomem0'")


def test_the_picture_is_back_after_a_crash(pc, sim):
    picture = draw_noise(pc, seed=2)
    pid, restarts = pc.show("tftd", "MainPID"), int(pc.show("tftd", "NRestarts"))
    # The panel loses its own copy while the daemon cannot see that, so only systemd's is left.
    pc.run(f"kill -STOP {pid}")
    pc.settle()
    sim.command("brown-out")
    assert not shows(pc, sim, picture)
    pc.run(f"kill -KILL {pid}")
    wait_until(lambda: shows(pc, sim, picture))
    assert int(pc.show("tftd", "NRestarts")) == restarts + 1


@pytest.mark.parametrize("restart", ["restart", "kill --signal KILL"])
def test_the_keyboard_outlives_a_restart_with_no_key_down(pc, sim, restart):
    f13 = 183
    node = json.loads(pc.run("ili-cli info --json"))["keyboard"]
    pc.run(": >/run/keys")
    with pc.running(f"cat <{node} >/run/keys", status=143) as reader:
        sim.command("button 5 down")
        reader.wait_until(lambda: key_events(pc))
        pc.run(f"systemctl {restart} tftd")
        reader.wait_until(lambda: key_events(pc)[-1] == (f13, 0))
        assert json.loads(pc.run("ili-cli info --json"))["keyboard"] == node
        assert key_events(pc)[-1] == (f13, 0)
        sim.command("button 5 up")


def test_a_client_starts_the_daemon_through_the_socket(pc, sim):
    pc.run("systemctl stop tftd")
    assert pc.show("tftd", "Result") == "success"
    assert shows(pc, sim, draw_noise(pc, seed=3))


def test_a_second_panel_is_an_instance_whose_sandbox_admits_just_its_devices(pc, sim):
    opens = " ".join(f"<>{node}" for node in NODES)
    checks = (f"[Service]\nExecStartPre=sh -c ': {opens}'\n"
              "ExecStartPre=touch /var/lib/tftd/side/writable\n"
              "ExecStartPre=sh -c 'cat /dev/ttyS2 2>&1 | grep \"not permitted\"'\n")
    pc.run(f"""
        chmod 666 /dev/ttyS2
        mkdir /etc/systemd/system/tftd@side.service.d
        cp {pc.share("checks.conf", checks.encode())} /etc/systemd/system/tftd@side.service.d
        printf '[panel]\\ncontroller = ili9488\\n' >/etc/tftd/side.conf
        systemctl enable --now tftd@side""")
    picture = draw_noise(pc, seed=4)
    side = f"{as_user('member')} ili-cli --socket /run/tftd/side.sock"
    assert pc.run(f"{side} fill red; {side} read 319,479") == "0xF800 #ff0000\n"
    assert shows(pc, sim, picture)


def test_the_mirror_alone_holds_the_capability(pc, sim):
    blocks = Blocks(seed=5)
    pc.run(f"cat {pc.share('console', blocks.xrgb8888())} >/dev/fb0")
    pc.run("systemctl enable --now tftd-mirror")
    wait_until(lambda: blocks.are_on(sim))
    assert "/dev/dri/card0" in pc.run(f"readlink /proc/{pc.show('tftd-mirror', 'MainPID')}/fd/*")
    assert capabilities(pc, "tftd-mirror") == {CAP_SYS_ADMIN}
    assert capabilities(pc, "tftd") == capabilities(pc, "tftd@side") == {0}


def test_a_client_carries_on_after_a_crash(pc, sim):
    mirror = pc.show("tftd-mirror", "MainPID")
    blocks = Blocks(seed=6)
    pc.run("systemctl kill --signal KILL tftd")
    pc.run(f"cat {pc.share('console-later', blocks.xrgb8888())} >/dev/fb0")
    wait_until(lambda: blocks.are_on(sim))
    assert pc.show("tftd-mirror", "MainPID") == mirror


def test_the_watchdog_is_fed(pc):
    def seconds(moment):
        return int(pc.show("tftd@side", f"{moment}TimestampMonotonic")) / 1e6

    assert pc.show("tftd@side", "WatchdogUSec") == "30s"
    wait_until(lambda: seconds("Watchdog") > seconds("ActiveEnter") + 10)
    assert pc.show("tftd@side", "NRestarts") == "0"


def test_systemd_rates_the_sandboxes(pc):
    units = "tftd.service", "tftd@side.service", "tftd-mirror.service"
    for unit in units:
        report = pc.run(f"systemd-analyze security --no-pager {unit}")
        exposure = float(re.search(r"Overall exposure level for \S+ ([\d.]+)", report)[1])
        print(unit, exposure)
        assert exposure <= 2.0, report


def test_an_upgrade_keeps_the_configuration_and_restarts_what_ran(pc, tmp_path):
    run("dpkg-deb", "--raw-extract", *PACKAGES.glob("tftd_*.deb"), tmp_path)
    run("sed", "-i", "s/^Version: .*/&+next/", tmp_path / "DEBIAN/control")
    tmp_path.chmod(0o755)
    run("dpkg-deb", "--root-owner-group", "-Znone", "--build", tmp_path, pc.shared / "next.deb")
    before = pc.show("tftd tftd@side tftd-mirror", "MainPID").split()
    pc.run("dpkg -i /shared/next.deb")
    assert pc.run(f"cat {CONFIGURATION}") == ini(SETTINGS)
    assert json.loads(pc.run("ili-cli info --json"))["rotation"] == 90
    after = pc.show("tftd tftd@side tftd-mirror", "MainPID").split()
    assert len(after) == 3 and not {"0", *before} & set(after)


def test_removal_stops_everything_and_keeps_the_configuration(pc):
    pc.run("systemctl enable --now tftd-screen tftd-screen@side; dpkg --remove tftd")
    assert pc.run("systemctl list-units --no-legend --state=active,activating 'tftd*'") == ""
    assert not pc.succeeds("grep -x -e tftd -e ili-cli -e tftd-screen /proc/[0-9]*/comm")
    assert pc.run(f"cat {CONFIGURATION}") == ini(SETTINGS)


def test_purging_leaves_nothing(pc):
    pc.run("""
        rm -r /etc/tftd/side.conf /etc/systemd/system/tftd@side.service.d
        dpkg --purge tftd python3-tftd liblcd-dev liblcd1""")
    assert pc.run("find /etc /var/lib -name 'tftd*'") == ""


def test_meson_install_sets_up_a_system_that_never_had_tftd(pc, sim):
    pc.run(f"""
        gpasswd -d member tftd; userdel tftd
        chown -R root {" ".join(NODES)} /sys/class/pwm/pwmchip0/
        install -D -m 644 /shared/tftd.conf {CONFIGURATION}
        mount -t tmpfs logs '{BUILD}/meson-logs'
        meson install -C '{BUILD}' --no-rebuild
        usermod -aG tftd member
        systemctl enable --now tftd""")
    assert pc.show("tftd", "FragmentPath") == "/usr/local/lib/systemd/system/tftd.service"
    assert pc.run(f"cat {CONFIGURATION}") == ini(SETTINGS)
    assert shows(pc, sim, draw_noise(pc, seed=7))
