"""tftd-screen on the kernel's gud driver, beside a monitor that has fb0.

The tests run in order, on one machine.
"""

import json
import re

import numpy as np
import pytest

from harness import rgb565
from screens import (HEIGHT, SESSION, WEV_MARKS, WIDTH, check_taps, colours, compositor,
                     enlarged, eventually, flips_a_second, machine_with_panel, recipe,
                     share_for_framebuffer, share_picture, xorg)
from touches import ABS_X, ABS_Y, TOUCH, frames, recording_touches

pytestmark = pytest.mark.xdist_group("screen")

MONITOR_WIDTH = 640
BLUE, YELLOW = 0x001F, 0xFFE0
XEV = "DISPLAY=:0 stdbuf -oL xev -root -event button"
XEV_MARKS = r"ButtonPress.*?root:\((\d+),(\d+)\)", "ButtonRelease"
BLOCKS = enlarged(colours(seed=1, width=12, height=8), 40)


@pytest.fixture(scope="module")
def panel(tmp_path_factory):
    with machine_with_panel(tmp_path_factory.mktemp("screen")) as panel:
        yield panel


@pytest.fixture(scope="module")
def pc(panel):
    return panel.pc


@pytest.fixture(scope="module")
def splash(pc):
    pc.run(f"""
        cp {share_picture(pc, "splash.png", BLOCKS)} /etc/tftd/splash.png
        cat {pc.share("splash.conf", recipe("Splash").encode())} >>/etc/tftd/tftd.conf""")


def wait_for_console(panel, text="login:", rotation=90, font_height=16):
    eventually(lambda: panel.shows_the_console(text, rotation, font_height))


# ---- The console and the frame buffer ----

def test_one_command_brings_up_the_login_prompt(pc, panel):
    assert pc.run("cat /proc/fb") == "0 virtio_gpudrmfb\n"
    pc.run(recipe("Existing programs"))
    wait_for_console(panel)
    assert pc.run("realpath /dev/fb-tftd /dev/dri-tftd").split() == ["/dev/fb1", "/dev/dri/card1"]


def test_a_typed_character_costs_under_1000_bytes(pc, panel):
    def bytes_sent():
        counters = panel.sim.counters()
        return counters["commands"] + counters["data_words"]

    for typed in "M", "M@":
        before = bytes_sent()
        pc.run(f"""python3 -Sc 'import fcntl, termios
fcntl.ioctl(0, termios.TIOCSTI, b"{typed[-1]}")' </dev/tty1""")
        wait_for_console(panel, f"login: {typed}")
        print(typed[-1], "cost", cost := bytes_sent() - before, "bytes")
        assert 0 < cost < 1000


def test_the_usb_socket_is_held_without_privileges(pc):
    parent = pc.show("tftd-screen", "MainPID")
    [worker] = set(pc.run("cat /sys/fs/cgroup/system.slice/tftd-screen.service/cgroup.procs")
                   .split()) - {parent}
    # The parent keeps just its line to the worker, and no end of the USB socket.
    assert pc.run(f"cd /proc/{parent}/fd; readlink [3-9] || :").count("socket:") == 1
    status = dict(re.findall(r"(\w+):\s*(\w+)", pc.run(f"cat /proc/{worker}/status")))
    assert int(status["Uid"]) and not int(status["CapPrm"], 16) and status["NoNewPrivs"] == "1"

    report = pc.run("systemd-analyze security --no-pager tftd-screen")
    exposure = float(re.search(r"Overall exposure level for \S+ ([\d.]+)", report)[1])
    print("exposure", exposure)
    assert exposure <= 2.0, report


def test_a_second_screen_for_one_panel_is_refused(pc):
    assert "is a screen already" in pc.run("ili-cli screen", status=1)


def test_the_backlight_is_in_sysfs(pc):
    def duty():
        state = pc.run("cd /sys/class/pwm/pwmchip0/pwm1; cat duty_cycle period").split()
        return int(state[0]) / int(state[1])

    for percent in 25, 100:
        pc.run(f"cd /sys/class/backlight/*-USB-*; echo {percent} >brightness")
        eventually(lambda: duty() == percent / 100)


def test_display_off_puts_the_panel_to_sleep(pc, panel):
    pc.run("echo 4 >/sys/class/graphics/fb1/blank")
    eventually(lambda: "awake=0" in panel.sim.command("status"))
    pc.run("echo 0 >/sys/class/graphics/fb1/blank")
    wait_for_console(panel)


def test_a_stopped_tftd_holds_up_neither_console_nor_kernel(pc, panel):
    pid = pc.show("tftd", "MainPID")
    # The kernel gives a transfer three seconds.
    pc.run(f"""
        kill -STOP {pid}
        for second in 1 2 3 4; do seq 100 >/dev/tty1; sleep 1; done
        printf 'while stopped' >/dev/tty1
        kill -CONT {pid}""")
    wait_for_console(panel, "while stopped")
    assert "Failed to flush" not in pc.run("dmesg")


def test_the_screen_stays_plugged_in_while_tftd_is_killed(pc, panel):
    pc.run("systemctl kill --signal KILL tftd; printf ', and killed' >/dev/tty1")
    wait_for_console(panel, "and killed")
    assert "USB disconnect" not in pc.run("dmesg")
    assert pc.show("tftd-screen", "NRestarts") == "0"


def test_the_console_is_back_after_a_usb_reset(pc, panel):
    pc.run("""
        device=$(realpath /sys/class/graphics/fb1/device/..)
        python3 -Sc 'import fcntl; fcntl.ioctl(0, ord("U") << 8 | 20)' \\
            <>/dev/$(sed -n s/DEVNAME=//p $device/uevent)
        printf ', and reset' >/dev/tty1""")
    eventually(lambda: pc.run("journalctl -u tftd-screen").count("the panel is /dev/fb1") == 2)
    pc.run("udevadm settle")
    wait_for_console(panel, "and reset")


def mapping_program(pc):
    """Shows BLOCKS, and then waits."""
    return "python3 -S " + pc.share("map.py", f"""
import mmap, signal
picture = open("{share_for_framebuffer(pc, "mapped", BLOCKS)}", "rb").read()
with open("/dev/fb-tftd", "r+b") as device, mmap.mmap(device.fileno(), len(picture)) as pixels:
    pixels[:] = picture
    signal.pause()
""".encode())


def test_a_mapped_frame_buffer_and_its_touches_outlast_a_turn_and_a_restart(pc, panel):
    def tap(x, y, rotation):
        before = len(list(frames(pc)))
        panel.press(x, y, rotation)
        down = eventually(lambda: list(frames(pc))[before:])[0]
        panel.sim.command("release")
        eventually(lambda: not list(frames(pc))[-1][TOUCH])
        return down[ABS_X], down[ABS_Y]

    with (pc.running(mapping_program(pc), status=143) as job,
          recording_touches(pc, "/dev/touch-tftd")):
        panel.wait_for(rgb565(BLOCKS), job)
        for command in "ili-cli rotate 0", "systemctl restart tftd":
            pc.run(command)
            # The worker maps touch before it presents.
            eventually(lambda: json.loads(pc.run("ili-cli stats --json"))["presents"])
            eventually(lambda: panel.shows_turned(rgb565(BLOCKS)), job)
            assert tap(60, 133 + 180, rotation=0) == pytest.approx((90, 270), abs=2)
        pc.run("ili-cli rotate 90")
        panel.wait_for(rgb565(BLOCKS), job)
        assert re.fullmatch(rf"ili-cli: python3 \(process {job.pid}\) has /dev/fb1 mapped.*\n",
                            pc.run("/usr/local/libexec/tftd/tftd-screen --warn /dev/fb-tftd"))
    assert "USB disconnect" not in pc.run("dmesg")
    pc.run("printf '\\033[H\\033[Jat 90' >/dev/tty1")
    wait_for_console(panel, "at 90")


# ---- Programs that drive the card ----

def test_page_flips_are_paced(pc):
    assert flips_a_second(pc) <= 61


def test_pygame_on_kmsdrm(pc, panel):
    picture = colours(seed=2)
    pc.share("game.py", f"""
import sys
sys.modules["numpy"] = sys.modules["pkg_resources"] = None  # optional, and slow to emulate
import pygame
pygame.display.init()
screen = pygame.display.set_mode((0, 0), pygame.FULLSCREEN)
pygame.mouse.set_visible(False)
screen.blit(pygame.image.load("{share_picture(pc, "game.bmp", picture)}"), (0, 0))
while not pygame.event.get(pygame.QUIT):
    pygame.display.flip()
    pygame.time.wait(500)
pygame.quit()
""".encode())
    commands = recipe("pygame and SDL 2").replace("python3", "exec python3")
    script = pc.share("game.sh", commands.encode())
    with pc.running(f"env -C /shared GALLIUM_DRIVER=softpipe sh {script}") as game:
        panel.wait_for(rgb565(picture), game)
    wait_for_console(panel, "at 90")


def check_root_window(pc, panel, server, left):
    """A pattern that repeats every 32 pixels is the same wherever the panel's part starts."""
    tile = np.random.default_rng(left).integers(0, 2, (32, 32), bool)
    pc.run(f"DISPLAY=:0 xsetroot -bitmap {share_picture(pc, f'tile{left}.xbm', tile)}"
           " -fg yellow -bg blue")
    pattern = np.tile(tile, (HEIGHT // 32, WIDTH // 32))
    panel.wait_for(np.where(pattern, YELLOW, BLUE), server)

    with pc.running(XEV, status=143) as xev:
        eventually(lambda: "ButtonPress" in pc.run("DISPLAY=:0 xwininfo -root -events"), xev)
        check_taps(panel, xev, *XEV_MARKS, left)


def test_xorg_alone_in_a_larger_mode_and_through_a_quarter_turn(pc, panel):
    def chequers(side):
        return np.tile(enlarged(np.eye(2, dtype=bool), side), (12, 12))[:HEIGHT, :WIDTH]

    pc.run(recipe("Xorg"))
    with xorg(pc) as server:
        check_root_window(pc, panel, server, left=0)

        tile = share_picture(pc, "large.xbm", chequers(80)[:160, :160])
        pc.run(f"export DISPLAY=:0; {recipe('Larger modes')}"
               f" xsetroot -bitmap {tile} -fg yellow -bg blue")
        picture = np.where(chequers(40), YELLOW, BLUE)
        panel.wait_for(picture, server)
        with pc.running(XEV, status=143) as xev:
            eventually(lambda: "ButtonPress" in pc.run("DISPLAY=:0 xwininfo -root -events"), xev)
            assert panel.tap(xev, *XEV_MARKS, 440, 25) == pytest.approx((880, 50), abs=3)

            pc.run("ili-cli rotate 0")
            eventually(lambda: panel.shows_turned(picture), server)
            assert panel.tap(xev, *XEV_MARKS, 60, 133 + 180, 0) == pytest.approx((180, 540), abs=5)

            pc.run("DISPLAY=:0 xrandr --size 320x480")
            upright = np.where(np.tile(chequers(80)[:160, :160], (3, 2)), YELLOW, BLUE)
            eventually(lambda: np.array_equal(panel.picture(0), upright), server)
            assert panel.tap(xev, *XEV_MARKS, 60, 400, 0) == pytest.approx((60, 400), abs=2)
        pc.run("ili-cli rotate 90")


def test_xorg_beside_a_monitor(pc, panel):
    # Xorg feeds a second card only from a GPU. Under another name, software GL passes for one.
    configuration = pc.share("beside.conf", b"""
        Section "OutputClass"
            Identifier "no GPU"
            MatchDriver "gud"
            Driver "modesetting"
            Option "AccelMethod" "none"
        EndSection""")
    pc.run(f"cp {configuration} /etc/X11/xorg.conf.d/99-tftd.conf")
    with xorg(pc, "force_gl_renderer=GPU") as server:
        pc.run("""
            export DISPLAY=:0
            . /etc/X11/Xsession.d/90tftd-touch >/run/xorg-touch.log 2>&1
            panel=$(xrandr | grep -w connected | grep -vw Virtual-1 | cut -d ' ' -f 1)
            xrandr --output $panel --auto --right-of Virtual-1""")
        eventually(lambda: f"{WIDTH / (MONITOR_WIDTH + WIDTH):.5f}"
                   in pc.run("DISPLAY=:0 xinput list-props 'tftd touchscreen'"), server)
        check_root_window(pc, panel, server, left=MONITOR_WIDTH)
    eventually(lambda: not pc.succeeds("grep -x xorg-touch /proc/[0-9]*/comm"))


def test_sway_alone_and_beside_another_output(pc, panel):
    picture = colours(seed=3)
    configuration = pc.share("sway.conf", f"""
        xwayland disable
        default_border none
        seat * hide_cursor 100
        output USB-1 bg {share_picture(pc, "wallpaper.png", picture)} center""".encode())
    environment = " ".join(recipe("Wayland").split())
    with compositor(pc, f"{environment} sway -c {configuration}") as sway:
        panel.wait_for(rgb565(picture), sway)
        with pc.running(f"{SESSION} stdbuf -oL wev", status=143) as wev:
            eventually(lambda: len(np.unique(panel.picture())) == 2, wev)  # its chequers
            check_taps(panel, wev, *WEV_MARKS)

            # wlroots cannot span two cards without a GPU, so the other output has no card.
            pc.run(f"{SESSION} swaymsg 'create_output; output HEADLESS-1 mode 640x480 pos 0 0;"
                   f" output USB-1 pos {MONITOR_WIDTH} 0'")
            outputs = json.loads(pc.run(f"{SESSION} swaymsg -t get_outputs"))
            assert sorted(output["rect"]["x"] for output in outputs) == [0, MONITOR_WIDTH]
            check_taps(panel, wev, *WEV_MARKS)
    wait_for_console(panel, "at 90")


# ---- The service's life ----

def test_a_second_panel_is_a_second_screen(pc, panel):
    pc.configure({"panel.controller": "ili9341", "touch.type": "ft6336", "touch.uinput": "yes"},
                 name="side")
    pc.run("systemctl enable --now tftd@side tftd-screen@side")
    picture = colours(seed=5, width=240, height=320)
    pc.share("side.rgb565", rgb565(picture).tobytes())
    pc.run(f"cat {share_for_framebuffer(pc, 'side', picture)} >/dev/fb-tftd-side")
    eventually(lambda: pc.succeeds("""
        ili-cli --socket /run/tftd/side.sock screenshot /run/side.rgb565
        cmp /run/side.rgb565 /shared/side.rgb565"""))
    wait_for_console(panel, "at 90")

    assert "tftd touchscreen side\n" in pc.run("cat /sys/class/input/input*/name")
    for name in "tftd", "tftd-side":
        output = pc.run(f"cd /sys/class/drm; echo $(basename $(realpath /dev/dri-{name}))-*")
        assert f"WL_OUTPUT={output.split('-', 1)[1]}" in pc.run(f"udevadm info /dev/touch-{name}")


@pytest.mark.usefixtures("splash")
def test_a_reboot_is_not_held_up_and_brings_the_screen_before_rc_local_and_getty(pc, panel):
    pc.write("/etc/rc.local", "#!/bin/sh\nls /dev/fb-tftd /dev/touch-tftd >/run/rc-local-saw\n")
    pc.write("/etc/systemd/system/slow-to-end.service", f"""
        [Service]
        ExecStart={mapping_program(pc)}
        ExecStop=sh -c 'sleep 2; ls /dev/fb1 >/var/was-plugged-in'""")
    pc.run("chmod +x /etc/rc.local; systemctl start slow-to-end")
    panel.wait_for(rgb565(BLOCKS))
    pc.reboot()
    wait_for_console(panel)
    assert pc.run("cat /var/was-plugged-in /run/rc-local-saw").split() \
        == ["/dev/fb1", "/dev/fb-tftd", "/dev/touch-tftd"]
    assert pc.moment("tftd-screen", "ActiveEnter") <= pc.moment("getty@tty1", "ExecMainStart")
    assert "tftd-splash.service" in pc.show("basic.target", "After")
    assert not {"sysinit.target", "basic.target", "local-fs.target", "systemd-udev-trigger.service",
                "systemd-tmpfiles-setup.service"} \
        & set(pc.show("tftd tftd.socket tftd-devices tftd-splash", "After").split())
    assert pc.run("systemctl is-active tftd-screen tftd-screen@side") == "active\n" * 2
    assert pc.run("cd /sys/class/graphics/$(readlink /dev/fb-tftd-side); cat virtual_size") \
        == "240,320\n"
    assert pc.run("systemctl list-units --no-legend --failed") == ""


def test_stopping_unplugs_and_gives_the_console_back(pc):
    pc.run("systemctl stop tftd-screen tftd-screen@side; udevadm settle")
    assert pc.show("tftd-screen", "Result") == "success"
    assert pc.run("cat /proc/fb; find /dev -name '*[bi]-tftd*'") == "0 virtio_gpudrmfb\n"
    assert pc.run("stty -F /dev/tty1 size") == "30 80\n"
    assert not (faults := pc.kernel_faults()), faults


def test_a_plain_file_in_the_devices_place_is_named(pc):
    pc.run("echo picture >/dev/fb1")
    for command in "screen", "doctor":
        assert "/dev/fb1 is a plain file" in pc.run(f"ili-cli {command}", status=1)
    pc.run("rm /dev/fb1")


def test_by_hand_it_leaves_the_console_on_the_monitor(pc, panel):
    picture = colours(seed=4)
    with pc.running("ili-cli screen") as screen:
        eventually(lambda: "the panel is /dev/fb1" in screen.log(), screen)
        pc.run(f"cat {share_for_framebuffer(pc, 'by-hand', picture, '/dev/fb1')} >/dev/fb1")
        panel.wait_for(rgb565(picture), screen)
        assert pc.run("stty -F /dev/tty1 size") == "30 80\n"


def test_with_no_monitor_it_is_the_first_screen(pc, panel):
    pc.run("""
        cd /sys/bus/virtio/drivers/virtio_gpu; basename virtio* >unbind
        systemctl start tftd-screen""")
    assert pc.run("cat /proc/fb") == "0 guddrmfb\n"
    # With no monitor's font to keep, the kernel picks one to suit the screen.
    wait_for_console(panel, font_height=8)
    # Here the console has no frame buffer at all while the screen is unplugged.
    pc.run("systemctl restart tftd-screen; printf again >/dev/tty1")
    wait_for_console(panel, "login: again", font_height=8)
    pc.run("systemctl stop tftd-screen")


@pytest.mark.usefixtures("splash")
def test_with_no_monitor_the_splash_stays_and_the_console_can_be_kept_off(pc, panel):
    pc.run(f"""
        install -D {pc.share("off.conf", recipe("Console").encode())} \\
            /etc/systemd/system/tftd-screen.service.d/override.conf
        systemctl daemon-reload; systemctl stop tftd.socket tftd; systemctl start tftd""")
    panel.wait_for(rgb565(BLOCKS))
    noise = "echo '<0>from the kernel' >/dev/kmsg; echo from a program >/dev/tty1; sleep 1"
    pc.run(f"systemctl start tftd-screen; {noise}")
    assert np.array_equal(panel.picture(), rgb565(BLOCKS))

    picture = colours(seed=6)
    pc.run(f"cat {share_for_framebuffer(pc, 'no-console', picture)} >/dev/fb-tftd; {noise}")
    panel.wait_for(rgb565(picture))
    pc.run("systemctl stop tftd-screen")


def test_a_missing_module_is_named(pc):
    pc.run("rmmod gud; rm /lib/modules/*/gud.ko; sed -i /gud/d /lib/modules/*/modules.dep")
    said = pc.run("ili-cli screen", status=1)
    assert "the module gud" in said and "vhci" not in said and "ili-cli mirror" in said
