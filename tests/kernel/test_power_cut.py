"""A power cut is a copy of the boot partition, taken while the guest runs, and then repaired."""

import shutil
import subprocess
import time

import pytest

from cards import CMDLINE, STOCK, SYSTEMCTL
from harness import run

pytestmark = pytest.mark.xdist_group("pc")

BOOT = "/card/boot/firmware"
NAMES = "config.txt", "cmdline.txt"
SETUP = "PATH=/card/bin:$PATH ili-cli setup --root /card"


@pytest.fixture(scope="module")
def card(pc):
    pc.run(f"""
        modprobe -a vfat nls_cp437 nls_ascii
        mkdir -p {BOOT} /card/etc/systemd /card/etc/tftd /card/bin
        mount -t vfat /dev/vdb {BOOT}""")
    pc.write(f"{BOOT}/config.txt", STOCK)
    pc.write(f"{BOOT}/cmdline.txt", CMDLINE)
    pc.write("/card/bin/systemctl", SYSTEMCTL)
    pc.run("chmod +x /card/bin/systemctl; sync")
    yield pc
    pc.run(f"umount {BOOT}")


def files_now(pc):
    return [pc.run(f"cat {BOOT}/{name}") for name in NAMES]


def files_after_a_cut(pc):
    image = pc.folder / "cut.img"
    shutil.copy(pc.boot_partition, image)
    subprocess.run(["/usr/sbin/fsck.fat", "-a", image], stdout=subprocess.DEVNULL, check=False)
    return [run("mtype", "-i", image, f"::{name}").stdout for name in NAMES]


def assert_cuts_leave_the_new_files(pc, command):
    before = files_now(pc)
    pc.run(command)
    cuts = []
    for pause in 0, 1, 2:  # 0, 1 and 3 seconds after the command
        time.sleep(pause)
        cuts.append(files_after_a_cut(pc))
    after = files_now(pc)
    assert all(old != new for old, new in zip(before, after))
    assert cuts == [after] * 3


def test_a_cut_after_setup_or_undo_leaves_the_new_files(card):
    assert_cuts_leave_the_new_files(card, f"{SETUP} waveshare-3.5-a --yes")
    assert_cuts_leave_the_new_files(card, f"{SETUP} --undo")
    assert files_now(card) == [STOCK, CMDLINE]
