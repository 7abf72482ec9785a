"""ili-cli doctor, as a user meets it: with a daemon, and when there is none."""

import fcntl
import json
import os
import pty
import re
import select
import shutil
import socket
import struct
import subprocess
import termios

import numpy as np
import pytest

from harness import BUILD, ILI_CLI, PATIENCE, TFTD, noise, run, wait_until
from kernel_mock import put_on_mock
from touchscreen import CHIPS

PARALLEL = {"bus.type": "8080", "bus.data": "5,6,12,13,16,19,26,21", "bus.wr": 23, "bus.dc": 24,
            "bus.rd": 22, "bus.cs": 27, "bus.reset": 25}
SPI = {"bus.type": "spi", "bus.dc": 24, "bus.reset": 25}


def sort_findings(result):
    report = json.loads(result.stdout)
    levels = {level: [finding["text"] for finding in report["findings"]
                      if finding["level"] == level] for level in ("ok", "note", "fault")}
    assert sum(map(len, levels.values())) == len(report["findings"])
    assert report["faults"] == len(levels["fault"])
    return levels


def diagnose(daemon, *options, status=0):
    return sort_findings(daemon.cli("doctor", "--json", *options, status=status))


def settings_of(daemon):
    return ["--config", daemon.config,
            *(f"--set={key}={value}" for key, value in daemon.settings.items())]


def diagnose_stopped(daemon, *options):
    """The findings after the first fault, which says that the daemon is not running."""
    result = daemon.cli("doctor", "--json", *settings_of(daemon), *options, env=daemon.env,
                        status=1)
    assert result.stderr == ""
    findings = sort_findings(result)
    assert "tftd is not running" in findings["fault"].pop(0)
    return findings


def says(texts, words):
    return any(words in text for text in texts)


def draw_noise(daemon):
    info = daemon.info()
    picture = noise(info["width"], info["height"])
    daemon.cli("stream", input=picture.tobytes())
    return picture


@pytest.mark.parametrize("settings", [
    {"panel.rotation": 90},
    {"sim.board": "pi5", "bus.cs": "none", "touch.type": "ft6336", "touch.uinput": "no"},
    {"sim.bus": "spi", "sim.controller": "st7735", "touch.type": "xpt2046", "touch.uinput": "no"},
    {"sim.bus": "waveshare", "panel.controller": "ili9486"},
    {"sim.controller": "ili9325", "sim.film": "yes", "panel.rotation": 270},
    {"sim.controller": "hx8347g", "bus.reset": "none"},
])
def test_a_healthy_panel_has_no_fault_and_gets_its_picture_back(start_daemon, settings):
    daemon = start_daemon(settings)
    picture = draw_noise(daemon)
    output = daemon.cli("doctor", "--find-speed").stdout
    assert output.endswith("\nNo fault found.\n")
    assert "the panel is simulated" in output and "cannot see the colour order" in output
    assert f"the touch chip ({settings.get('touch.type', 'ft6336')}) answers" in output
    assert np.array_equal(daemon.screen(), picture)
    assert daemon.sim.command("backlight") == "1"
    assert daemon.stats()["repairs"] == 0


def test_faults_that_arise_while_running_are_named_until_they_are_fixed(start_daemon):
    daemon = start_daemon({"bus.data": PARALLEL["bus.data"], "bus.rd": 22, "bus.cs": 27,
                           "bus.reset": 25, "panel.size": "64x64"})
    picture = draw_noise(daemon)
    for fault, verdict in [
        ("stuck-low D6", "D6, GPIO 26 is stuck low"),
        ("open D0", "D0, GPIO 5 is open"),
        ("bridge D1 D2", "D1, GPIO 6 and D2, GPIO 12 are bridged"),
        ("no-readback", "no readback"),
        ("no-panel", "no panel answers"),
    ]:
        daemon.sim.command(f"fault {fault}")
        output = daemon.cli("doctor", status=1).stdout
        assert f"\nfault  {verdict}" in output and output.endswith("\n1 fault found.\n")
        daemon.sim.command("fault none")
    assert diagnose(daemon)["fault"] == []
    assert np.array_equal(daemon.screen(), picture)


def test_a_failing_bus_is_a_fault_and_the_daemon_lives_on(daemon):
    daemon.sim.command("fault io-error")
    assert says(diagnose(daemon, status=1)["fault"], "Input/output error")
    daemon.sim.command("fault none")
    assert diagnose(daemon)["fault"] == []


def test_the_advised_clock_cures_a_garbled_picture(start_daemon):
    settings = {"sim.bus": "spi", "sim.fault": "max-hz 20000000"}
    daemon = start_daemon(settings)
    picture = draw_noise(daemon)
    assert not np.array_equal(daemon.screen(), picture)
    [fault] = diagnose(daemon, status=1)["fault"]
    key, value = re.fullmatch(r"the SPI clock is too fast.* set (\S+) = (\S+)", fault).groups()

    daemon = start_daemon({**settings, key: value})
    picture = draw_noise(daemon)
    assert np.array_equal(daemon.screen(), picture)
    assert diagnose(daemon)["fault"] == []


def test_a_dark_screen_is_explained_and_left_as_it_was(daemon):
    daemon.cli("backlight", 0)
    daemon.cli("power", "off")
    notes = diagnose(daemon, "--set", "panel.rotation=90")["note"]
    assert says(notes, "ili-cli power on") and says(notes, "ili-cli backlight 100")
    assert says(notes, "--config and --set were not used")
    assert "awake=0" in daemon.sim.command("status")


def test_earlier_resets_are_mentioned(start_daemon):
    daemon = start_daemon({"panel.check_seconds": 1})
    daemon.sim.command("brown-out")
    wait_until(lambda: daemon.stats()["repairs"])
    assert says(diagnose(daemon)["note"], "lost its settings 1 time since")


# A missing CST816 cannot be told from one that sleeps; test_touch.py checks the note for that.
@pytest.mark.parametrize("chip", [chip for chip in CHIPS if chip != "cst816"])
def test_a_missing_touch_chip_is_a_fault_on_both_paths(make_daemon, chip):
    daemon = make_daemon({"touch.type": chip, "touch.uinput": "no", "sim.fault": "no-touch"})
    alone = run(TFTD, "--doctor", *settings_of(daemon), env=daemon.env, status=1).stdout
    [fault] = diagnose(daemon.start(), status=1)["fault"]
    assert fault.startswith(f"touch ({chip}): ") and f"fault  {fault}\n" in alone


def test_only_a_terminal_gets_wrapped_lines(daemon):
    whole = daemon.cli("doctor").stdout
    master, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 60, 0, 0))
    subprocess.run([ILI_CLI, "--socket", daemon.socket, "doctor"], stdout=terminal, check=True,
                   timeout=PATIENCE)
    wrapped = ""
    while "found." not in wrapped:
        wrapped += os.read(master, 4096).decode()
    os.close(master)
    os.close(terminal)
    assert max(map(len, whole.splitlines())) > 60 >= max(map(len, wrapped.splitlines()))
    assert wrapped.split() == whole.split()


def test_wrong_usage(make_daemon):
    daemon = make_daemon()
    assert "--set needs a value" in daemon.cli("doctor", "--set", status=2).stderr
    assert "unexpected argument" in daemon.cli("doctor", "now", status=2).stderr
    assert "needs --doctor" in run(*daemon.command_line(), "--find-speed", status=2).stderr
    assert "needs --doctor" in run(*daemon.command_line(), "--report", status=2).stderr
    assert "not both" in run(*daemon.command_line(), "--doctor", "--check", status=2).stderr


@pytest.mark.parametrize("text, advice", [
    ("[bus]\ndc = 24\nreset = 25\n", "set bus.type = spi"),
    ("[bus]\nspeed_hz = 32MHz\n", "set bus.type = spi"),
    ("[bus]\nwr = 23\ndc = 24\n", "set bus.type = 8080"),
])
def test_pins_without_a_bus_type_are_a_fault(make_daemon, text, advice):
    daemon = make_daemon()
    daemon.config.write_text(text)
    [fault] = diagnose_stopped(daemon)["fault"]
    assert fault.startswith(f"{daemon.config}:2: ") and advice in fault
    assert diagnose(daemon.start(), status=1)["fault"] == [fault]


def test_the_modules_of_the_screen_are_looked_for(daemon):
    findings = diagnose(daemon)
    [verdict] = [text for text in findings["ok"] + findings["note"] if "ili-cli screen" in text]
    assert "vhci-hcd" in verdict or "gud" in verdict


# ---- The report ----


def report_of(daemon, *options, status=0, **more):
    result = daemon.cli("doctor", "--report", "--json", *options, status=status, **more)
    return json.loads(result.stdout)["report"], sort_findings(result)


def frame_rate(report):
    return float(report["frame_rate"].split()[0])


def test_a_report_has_what_a_bug_needs_and_the_picture_comes_back(start_daemon):
    daemon = start_daemon({"sim.bus": "spi", "bus.speed_hz": "20MHz", "panel.rotation": 90})
    picture = draw_noise(daemon)
    output = daemon.cli("doctor", "--report").stdout
    facts, findings = output.split("\n\n", 1)
    report = dict(line.split(None, 1) for line in facts.splitlines())
    version = run(TFTD, "--version").stdout.split()[1]
    assert report["tftd"] == version and report["ili-cli"].startswith(version)
    assert report["kernel"].startswith(os.uname().release) and report["board"]
    assert (report["bus.speed_hz"], report["panel.rotation"]) == ("20MHz", "90")
    assert "93 41" in report["id_bytes"] and report["driven_as"] == "ILI9341, 240x320, RGB565"
    assert 0.8 < frame_rate(report) / (20e6 / (240 * 320 * 16)) <= 1.01
    assert "modelled" in report["frame_rate"]
    assert report["call_time"] == "16.5 us for each SPI message (fixed in the simulator)"
    assert report["wire_time"] == "1.00 times what the clock should give (fixed in the simulator)"
    assert report["frame_check"] == "0 of 76800 pixels read back wrong"
    assert findings.endswith("\nNo fault found.\n") and os.uname().nodename not in facts
    assert np.array_equal(daemon.screen(), picture)


def test_a_report_is_made_without_a_daemon_through_the_real_devices(make_daemon):
    daemon = put_on_mock(make_daemon({**PARALLEL, "panel.size": "32x32"}), "controller=ili9325")

    # ili-cli reads the board's name, which starts a mock of its own; two cannot share a socket.
    daemon.env["TFTD_MOCK"] = re.sub(r"control=\S+", "", daemon.env["TFTD_MOCK"])
    report, _ = report_of(daemon, *settings_of(daemon), env=daemon.env, status=1)
    assert report["id_bytes"].startswith("00: 93 25") and report["bus.wr"] == "23"
    assert frame_rate(report) > 0 and "modelled" not in report["frame_rate"]
    assert report["call_time"].endswith(" us for each command (measured)")
    assert re.fullmatch(r"0 of [1-9]\d* pixels read back wrong", report["frame_check"])


def test_a_report_says_what_could_not_be_measured(start_daemon, make_daemon):
    report, _ = report_of(start_daemon({"sim.bus": "waveshare", "panel.controller": "ili9486"}))
    assert frame_rate(report) > 0 and report["frame_check"].startswith("none")

    daemon = start_daemon({"panel.size": "32x32"})
    daemon.sim.command("fault stuck-low D6")
    report, _ = report_of(daemon, status=1)
    assert report["frame_rate"].startswith("not measured") and "frame_check" not in report

    daemon = make_daemon({"panel.rotation": "9\nok     forged"})
    report, findings = report_of(daemon, *settings_of(daemon), status=1)
    assert "forged" in report["panel.rotation"] and not says(findings["ok"], "forged")


def test_a_report_counts_the_pixels_that_long_wires_spoil(start_daemon):
    daemon = start_daemon({"bus.gpio": "mmap", "sim.fault": "long-wires 100"})
    report, findings = report_of(daemon, status=1)
    assert 0 < int(report["frame_check"].split()[0]) < 1000
    [fault] = findings["fault"]
    assert "bus.write_ns" in fault


# ---- Without a daemon ----


def test_a_stopped_daemon_is_the_only_fault_of_a_healthy_panel(make_daemon):
    daemon = make_daemon({"sim.bus": "spi"})
    findings = diagnose_stopped(daemon, "--find-speed")
    assert findings["fault"] == []
    assert says(findings["ok"], "ID 9341") and says(findings["note"], "set bus.speed_hz = 60MHz")
    assert "ID 9341" in run(*daemon.command_line(), "--doctor").stdout


def test_a_bad_configuration_is_named_with_its_line(make_daemon):
    daemon = make_daemon()
    daemon.config.write_text('[panel]\nrotation = 90\nco"lour = red\n')
    [fault] = diagnose_stopped(daemon)["fault"]
    assert fault.startswith(f"{daemon.config}:3: ") and 'co"lour' in fault
    daemon.config.unlink()
    assert says(diagnose_stopped(daemon)["fault"], str(daemon.config))


def test_a_setting_cannot_forge_a_finding(make_daemon):
    findings = diagnose_stopped(make_daemon({"panel.rotation": "9\nok     forged"}))
    assert findings["ok"] == [] and says(findings["fault"], "forged")


@pytest.mark.parametrize("settings, machine, fault, note", [
    (SPI, "missing=/dev/spidev0.0", "dtparam=spi=on", ""),
    (SPI, "denied=/dev/spidev0.0", "no permission to open /dev/spidev0.0", "sudo"),
    (PARALLEL, "denied=/dev/gpiochip0", "no permission to open /dev/gpiochip0", "sudo"),
    (PARALLEL, "held=26:fan-control", 'GPIO 26 (bus.data) is held by "fan-control"', ""),
    (PARALLEL, "held=25:tftd", 'is held by "tftd"', "has a running tftd test"),
    (PARALLEL, "fault=stuck-high D6", "D6, GPIO 26 is stuck high", ""),
    (PARALLEL, "fault=open D7", "D7, GPIO 21 is open", ""),
    (PARALLEL, "fault=no-panel", "no panel answers", "panel.controller names the chip"),
    (PARALLEL, "controller=ili9325 fault=open D2", "D2, GPIO 12 is open", ""),
    (PARALLEL, "bus=spi", "does not answer", "it is an SPI module"),
    (SPI, "miso=no", "no readback", "check MISO"),
    ({**SPI, "panel.controller": "ili9341"}, "controller=st7789v", "wrong controller", ""),
])
def test_faults_through_the_real_libgpiod_and_spidev(make_daemon, settings, machine, fault, note):
    findings = diagnose_stopped(put_on_mock(make_daemon(settings), machine))
    assert len(findings["fault"]) == 1 and fault in findings["fault"][0]
    assert says(findings["note"], note) if note else not says(findings["note"], "sudo")


def test_a_running_daemon_through_the_real_libgpiod(make_daemon):
    daemon = put_on_mock(make_daemon({**PARALLEL, "panel.size": "32x32"})).start()
    picture = draw_noise(daemon)
    findings = diagnose(daemon)
    assert np.array_equal(daemon.screen(), picture)
    assert says(findings["note"], "the faster GPIO registers cannot be used: /dev/gpiomem")


def test_a_panel_without_gpios_is_left_to_the_daemon_that_serves_it(make_daemon):
    daemon = put_on_mock(make_daemon({"bus.type": "spi3", "panel.size": "32x32"})).start()
    env = {**daemon.env, "TFTD_MOCK": "bus=spi3"}
    refused = run(*daemon.command_line(), "--doctor", env=env, status=1).stdout
    assert "the panel was left alone" in refused and "SPI device" not in refused
    daemon.stop()
    assert "ID 9341" in run(*daemon.command_line(), "--doctor", env=env).stdout


@pytest.mark.parametrize("for_the_user_too", [True, False])
def test_a_service_that_cannot_start_says_why(make_daemon, for_the_user_too):
    """As systemd does, this listens, and starts tftd for the client that connects."""
    daemon = make_daemon()
    bad = ["--set", "panel.rotation=45"]
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as listener:
        listener.bind(str(daemon.socket))
        listener.listen()
        doctor = subprocess.Popen([ILI_CLI, "--socket", daemon.socket, "doctor",
                                   *settings_of(daemon), *bad * for_the_user_too],
                                  stdout=subprocess.PIPE, text=True)
        assert select.select([listener], [], [], PATIENCE)[0]
        subprocess.run(["sh", "-c", 'LISTEN_PID=$$ LISTEN_FDS=1 exec "$@" 3<&0 </dev/null', "sh",
                        *daemon.command_line(), *bad], stdin=listener, capture_output=True,
                       timeout=PATIENCE)
        output = doctor.communicate(timeout=PATIENCE)[0]
    assert doctor.returncode == 1
    assert output.startswith("fault  tftd cannot start: --set: panel.rotation")
    assert output.endswith("\n1 fault found.\n")
    assert ("outside the service nothing is wrong" in output) != for_the_user_too


def test_the_tftd_beside_ili_cli_is_used_and_its_crash_is_a_fault(make_daemon, tmp_path):
    daemon = make_daemon()
    ili_cli = shutil.copy(ILI_CLI, tmp_path)
    (tmp_path / "tftd").write_text("#!/bin/sh\necho 'ok     so far'\nkill -KILL $$\n")
    (tmp_path / "tftd").chmod(0o755)
    env = {"TFTD_SOCKET": str(daemon.socket), "LD_LIBRARY_PATH": str(BUILD / "lib")}
    findings = sort_findings(run(ili_cli, "doctor", "--json", env=env, status=1))
    assert findings["ok"] == ["so far"]
    assert str(daemon.socket) in findings["fault"][0]
    assert f"{tmp_path}/tftd --doctor' did not finish" in findings["fault"][1]
