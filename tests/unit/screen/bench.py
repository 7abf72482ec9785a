"""The cost of the process that holds the USB socket, with this script in the kernel's place."""

import tempfile
import time
from pathlib import Path

from harness import Daemon, noise
from usb_host import Host, plugged_in

FRAMES = 200
FRAMES_A_SECOND = 30
REST_SECONDS = 5


def cpu_seconds(host: Host) -> float:
    """User and system time, of all threads."""
    return sum(int((thread / "schedstat").read_text().split()[0])
               for thread in host.threads()) / 1e9


def frame_us(daemon: Daemon, host: Host, width: int, height: int) -> float:
    """The median CPU time for a whole frame in that mode."""
    frames = [noise(width, height, seed) for seed in (1, 2)]
    host.set_mode(width, height)
    host.draw(frames[1])
    costs = []
    for number in range(FRAMES):
        before = cpu_seconds(host)
        presents = daemon.stats()["presents"]
        host.draw(frames[number % 2])
        time.sleep(1 / FRAMES_A_SECOND)
        # A frame that was merged with the next would seem cheaper.
        while daemon.stats()["presents"] == presents:
            time.sleep(0.01)
        costs.append(cpu_seconds(host) - before)
    return sorted(costs)[FRAMES // 2] * 1e6


def measure(daemon: Daemon, host: Host) -> None:
    plain_us = frame_us(daemon, host, 480, 320)
    time.sleep(1)
    wakes = host.wakes()
    time.sleep(REST_SECONDS)
    print("| ili-cli screen's worker | Measured | Target |\n|---|---|---|")
    print(f"| CPU time for a full 480x320 frame, median | {plain_us:.0f} us | 300 us |")
    print(f"| Peak resident memory | {int(host.statuses()[0]['VmHWM'].split()[0]) / 1024:.1f} MB"
          " | 4 MB |")
    print(f"| Wakes in {REST_SECONDS} s at rest | {host.wakes() - wakes} | 0 |")
    for width, height in (720, 480), (960, 640):
        print(f"| CPU time for a full {width}x{height} frame, scaled, median"
              f" | {frame_us(daemon, host, width, height):.0f} us | |")


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="tftd-") as folder:
        daemon = Daemon(Path(folder), {"panel.controller": "st7796s", "panel.rotation": 90}).start()
        try:
            with plugged_in(daemon) as host:
                measure(daemon, host)
        finally:
            daemon.stop()


if __name__ == "__main__":
    main()
