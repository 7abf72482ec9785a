"""Boots Debian's kernel under QEMU, and runs commands in it."""

import base64
import contextlib
import itertools
import re
import shutil
import socket
import subprocess

from harness import BUILD, ROOT, run, wait_until

GUESTS = ROOT / "build/kernel"
PATIENCE = 600  # seconds for a boot or a command; only there so that a hang ends
# The kernel reports a lockup after twice this threshold, which a busy host alone must not reach.
KERNEL_ARGUMENTS = "mitigations=off cryptomgr.notests watchdog_thresh=60"


def ini(settings):
    return "".join("[{}]\n{} = {}\n".format(*name.split("."), value)
                   for name, value in settings.items())


class Job:
    """A command that runs in a guest's background."""

    numbers = itertools.count()

    def __init__(self, guest, command):
        self.guest = guest
        self.files = f"/run/job{next(self.numbers)}"
        guest.run(f"mkfifo {self.files}.pid\n"
                  f"(set +e; {command} & echo $! >{self.files}.pid; wait $!;"
                  f" echo $? >{self.files}.status) >{self.files}.log 2>&1 &")
        self.pid = int(guest.run(f"cat {self.files}.pid"))

    def log(self):
        return self.guest.run(f"cat {self.files}.log")

    def check_running(self):
        assert not self.guest.succeeds(f"test -s {self.files}.status"), self.log()

    def wait_until(self, condition):
        def met():
            self.check_running()
            return condition()

        return wait_until(met)

    def stop(self):
        """Sends SIGTERM, and gives the exit status."""
        return int(self.guest.run(
            f"kill {self.pid} 2>&-; until [ -s {self.files}.status ]; do sleep 0.05; done;"
            f" cat {self.files}.status"))


class Guest:
    """A machine with no network. Its files are in self.folder, and its console is a log there."""

    def __init__(self, folder, kernel):
        self.folder = folder
        self.home = GUESTS / kernel
        self.initramfs = folder / "initramfs"
        self.resources = contextlib.ExitStack()
        shutil.copytree(self.home / "modules", self.initramfs)
        for name in "dev", "proc", "sys", "run", "disk":
            (self.initramfs / name).mkdir()
        for name in "init", "agent", "agent.service":
            self.add_file(ROOT / "tests/kernel/guest" / name, name)
        self.add_file(self.home / "debian/bin/busybox", "bin/busybox")
        (self.initramfs / "bin/sh").symlink_to("busybox")

    def add_file(self, source, name):
        (self.initramfs / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, self.initramfs / name)

    def _start(self, qemu, kernel_arguments, pass_fds=()):
        """QEMU gets the character devices "agent" and "console", and ends if the guest reboots."""
        archive = self.folder / "initramfs.cpio"
        run("sh", "-c", 'cd "$0" && find . | cpio -o -H newc -R 0:0 >"$1"', self.initramfs, archive)
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self.process = self.resources.enter_context(subprocess.Popen(
                [*qemu, "-accel", "tcg", "-nodefaults", "-nic", "none", "-display", "none",
                 "-no-reboot", "-chardev", f"socket,id=agent,fd={theirs.fileno()}",
                 "-chardev", f"file,id=console,path={self.folder}/console,append=on",
                 "-kernel", self.home / "vmlinuz", "-initrd", archive,
                 "-append", f"{KERNEL_ARGUMENTS} {kernel_arguments}"],
                stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno(), *pass_fds]))
            self.resources.callback(self.process.kill)
            ours.settimeout(PATIENCE)
            self.agent = self.resources.enter_context(ours.makefile("rwb"))
        assert self._hear() == b"ready"

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.resources.close()

    def console(self):
        return (self.folder / "console").read_text(errors="replace")

    def _hear(self):
        try:
            line = self.agent.readline()
        except OSError:
            line = b""
        assert line, f"the guest has stopped; its console said:\n{self.console()[-5000:]}"
        return line.rstrip(b"\r\n")

    def attempt(self, command):
        """Runs shell commands up to the first failure. Gives the status and all they printed."""
        self.agent.write(base64.b64encode(f"set -e\n{command}".encode()) + b"\n")
        self.agent.flush()
        status, _, output = self._hear().partition(b" ")
        return int(status), base64.b64decode(output).decode(errors="replace")

    def run(self, command, status=0):
        actual, output = self.attempt(command)
        assert actual == status, f"{command}\n{output}"
        return output

    def succeeds(self, command):
        return self.attempt(command)[0] == 0

    def kernel_faults(self):
        """The kernel's log from its first warning or crash on; empty if there was none."""
        return self.run("dmesg >/run/dmesg; sed -En '/WARNING|BUG|Oops/,$p' /run/dmesg")

    @contextlib.contextmanager
    def running(self, command, status=0):
        job = Job(self, command)
        try:
            yield job
        finally:
            actual = job.stop()
            print(f"{command}\n{job.log()}")
        assert actual == status

    @contextlib.contextmanager
    def running_tftd(self, settings, tftd="tftd"):
        options = " ".join(f"--set {key}={value}" for key, value in settings.items())
        self.run("mkdir -p /run/tftd")
        with self.running(f"{tftd} --config /dev/null {options}") as daemon:
            daemon.wait_until(lambda: self.succeeds("ili-cli info"))
            yield daemon


class PC(Guest):
    """An amd64 machine with a Debian disk and the test module's header. It sees this tree."""

    def __init__(self, folder, kernel="amd64", disk="disk"):
        """The kernel and the disk are among those that guest/prepare.sh makes."""
        super().__init__(folder, kernel)
        self.shared = folder / "shared"
        self.shared.mkdir()
        self.shared.chmod(0o755)
        self.disk = folder / "disk.qcow2"
        run("qemu-img", "create", "-f", "qcow2", "-F", "raw", "-b", GUESTS / f"{disk}.img",
            self.disk)
        self.resources.callback(self.disk.unlink)
        self.boot_partition = folder / "boot.img"  # /dev/vdb; it starts as an empty FAT
        run("/usr/sbin/mkfs.fat", "-C", self.boot_partition, "16384")
        self.qemu_options = []  # more of them, for the next boot
        self.kernel_options = ""
        self.link, self._guest_link = map(self.resources.enter_context, socket.socketpair())

    def boot(self, first_process, displays, login_prompt=False):
        self._booted_with = first_process, displays, login_prompt
        link = self._guest_link.fileno()
        qemu = ["qemu-system-x86_64", "-m", "1024", "-serial", "chardev:console",
                "-serial", "chardev:agent", "-chardev", f"socket,id=link,fd={link}",
                "-device", "virtio-serial-pci", "-device", "virtserialport,chardev=link",
                "-drive", f"file={self.disk},format=qcow2,if=virtio,cache=unsafe",
                "-drive", f"file={self.boot_partition},format=raw,if=virtio,cache=unsafe"]
        qemu += self.qemu_options
        for tag, path in ("tree", ROOT), ("shared", self.shared):
            qemu += ["-virtfs",
                     f"local,path={path},mount_tag={tag},security_model=none,readonly=on"]
        for display in displays:
            qemu += ["-device", f"{display},xres=640,yres=480"]
        arguments = ("console=ttyS0 quiet tsc=reliable no_timer_check vt.global_cursor_default=0"
                     f" systemd.unit=agent.service port=ttyS1 next={first_process}"
                     f" {self.kernel_options}"
                     + " getty=yes" * login_prompt)
        self._start(qemu, arguments, [link])
        self.run(f"""
            modprobe -a 9p 9pnet_virtio
            mkdir -p '{ROOT}' /shared
            mount -t 9p -o ro,msize=512000,cache=loose tree '{ROOT}'
            mount -t 9p -o ro,msize=512000 shared /shared""")

    def reboot(self):
        """For a guest with systemd. The disk keeps its changes, and the panel stays plugged in.

        A new QEMU takes over. The old one keeps the code that it has translated, and is so slow to
        overwrite those pages that the next kernel stalls for minutes.
        """
        self.run("(sleep 1; systemctl reboot) &")
        assert self.process.wait(PATIENCE) == 0
        self.boot(*self._booted_with)

    def install(self):
        """Does what "meson install" would do in the guest, in a fraction of the time."""
        run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", self.shared / "install")
        self.run(f"""
            cp -r --remove-destination /shared/install/* /
            '{ROOT}/systemd/install.sh' '{ROOT}/systemd/tftd.conf'""")

    def configure(self, settings, name="tftd"):
        """Writes a configuration file from {"section.key": value}."""
        self.write(f"/etc/tftd/{name}.conf", ini(settings))

    def write(self, path, text):
        self.run(f"echo {base64.b64encode(text.encode()).decode()} | base64 -d >{path}")

    def show(self, unit, name):
        return self.run(f"systemctl show --value -p {name} {unit}").strip()

    def moment(self, unit, name):
        """In seconds since the kernel started, such as when the unit came to "ActiveEnter"."""
        return int(self.show(unit, f"{name}TimestampMonotonic")) / 1e6

    def share(self, name, data):
        """Gives the guest's path to a file with these bytes."""
        (self.shared / name).write_bytes(data)
        (self.shared / name).chmod(0o644)
        return f"/shared/{name}"

    def settle(self):
        """Returns when the panel has seen all that the guest has sent so far."""
        self.run("read -r levels </sys/module/tftd_header/parameters/levels")


class Pi3(Guest):
    """A Raspberry Pi 3B that runs from memory. QEMU logs its register writes in self.trace."""

    LIBRARIES = [ROOT / "build/arm64/lib", ROOT / "build/sysroot-arm64/usr/lib/aarch64-linux-gnu",
                 ROOT / "build/sysroot-arm64/lib/aarch64-linux-gnu", "/usr/aarch64-linux-gnu/lib"]

    def __init__(self, folder):
        super().__init__(folder, "arm64")
        self.trace = folder / "trace"

    def add_program(self, path, folder="bin"):
        self.add_file(path, f"{folder}/{path.name}")
        for name in re.findall(r"\(NEEDED\).*\[(.*)\]", run("readelf", "-d", path).stdout):
            if not (self.initramfs / "lib" / name).exists():
                found = [ROOT / place / name for place in self.LIBRARIES
                         if (ROOT / place / name).exists()]
                assert found, f"{path} needs {name}"
                self.add_program(found[0], "lib")

    def boot(self):
        tree = self.folder / "board.dtb"
        shutil.copy(next(self.home.glob("debian/usr/lib/**/bcm2837-rpi-3-b.dtb")), tree)
        # Bluetooth would take the serial port that the agent listens on.
        run("fdtput", "--remove", tree, "/soc/serial@7e201000/bluetooth")
        self._start(["qemu-system-aarch64", "-M", "raspi3b", "-dtb", tree,
                     "-serial", "chardev:agent", "-serial", "chardev:console",
                     "-trace", "memory_region_ops_write", "-msg", "timestamp=on", "-D", self.trace],
                    "earlycon=uart8250,mmio32,0x3f215040 keep_bootcon console=ttynull maxcpus=1"
                    " port=ttyAMA0")
