tftd.service(8)

# NAME

tftd.service, tftd.socket, tftd-splash.service, tftd-screen.service, tftd-mirror.service - run tftd under systemd

# UNITS

*tftd.service*
	The daemon, as the user *tftd*. It starts early in the boot, and is ready
	once the panel is initialised. Its log is *journalctl -u tftd*.

*tftd.socket*
	_/run/tftd/tftd.sock_, open to root and the group *tftd*. A client starts a stopped
	daemon, so stop this unit to free the pins for another program.

*tftd-splash.service*
	*ili-cli splash*, with the daemon's first start. It shows *panel.splash* before
	basic.target is reached, and gives up at once if the daemon cannot start.
	It runs again once *tftd.socket* has been stopped.

*tftd-screen.service*
	*ili-cli screen*, with the options in the variable *SCREEN_OPTIONS*: by default
	*--console*. Left empty, that keeps the console off the panel. The unit is ready
	once _/dev/fb-tftd_ exists, which is before rc.local, the login prompt and the
	display manager. It and the mirror stop one another.

	Stopping it unplugs the screen. On Linux 6.12 that is harmful once a program has
	mapped the frame buffer: the program hangs as it ends, or a kernel thread does, until
	the next boot. The log names such programs. At shutdown the screen therefore stays
	until all other services have stopped.

*tftd-mirror.service*
	*ili-cli mirror*. *systemctl edit tftd-mirror* can set its options in the variable
	*MIRROR_OPTIONS*, and its panel in *TFTD_SOCKET*. It tries again 5 seconds after a
	failure.

*tftd-devices.service*
	Loads spidev, i2c-dev and uinput before each start of the daemon. At boot it has udev
	set up the GPIO, SPI, I2C and PWM devices ahead of all others; later it waits for udev.

# FURTHER PANELS

*tftd@*_NAME_*.service* reads _/etc/tftd/NAME.conf_, listens on _/run/tftd/NAME.sock_,
and keeps its touch calibration in _/var/lib/tftd/NAME_. *tftd-screen@*_NAME_ makes it
a screen.

Each panel needs its own GPIO lines. Two can share SPI, on _/dev/spidev0.0_ and
_/dev/spidev0.1_. Leave *bus.cs* out of both: the kernel keeps two daemons' messages
apart only with its own chip selects.

# FAILURES

After a crash, or 30 seconds without a word to the watchdog, systemd restarts the
daemon in one second and hands it back the picture. Its input devices stay open in the
programs that use them, through this and any other restart.

If the hardware is missing or busy (exit status 1), systemd tries each second, and
gives up after five starts in 10 seconds; *systemctl reset-failed 'tftd\*'* ends that
wait. A wrong configuration (exit status 2) leaves the unit failed, and the log names
the line. A client that calls a daemon which cannot start is told the cause.

# PERMISSIONS

Members of the group *tftd* may draw, read the screen, receive touches and change the
panel's settings. They gain no device. With the console on the panel, they can read all
that it shows of anyone's login.

_70-tftd.rules_ makes the user *tftd* the owner of the GPIO chips, _/dev/gpiomem\*_,
spidev, i2c-dev, _/dev/uinput_ and the PWM channels. It leaves their group and mode
alone, so the groups *gpio*, *spi* and *i2c* keep their access.

The services have no network, no home folders and no other devices, and their system
calls are filtered. They can write only the daemon's state folder and the PWM files.
So keep the files for *panel.init* and *panel.splash* in _/etc/tftd_, readable by all.
The mirror has CAP_SYS_ADMIN, to read a DRM card. The screen has CAP_DAC_OVERRIDE, to
plug its USB device in and to keep the console off it; the process that plays the device has no capability, and can open no file.
*systemd-analyze security* _UNIT_ lists the rest.

# PACKAGES

*tftd* holds the daemon, *ili-cli*, the units, the manual and the examples; *liblcd1*
the library; *liblcd-dev* its header and manual page; and *python3-tftd* the Python
module.

Installing writes _/etc/tftd/tftd.conf_ unless it exists, and starts nothing. An
upgrade restarts the services that ran, except the screen, which runs on until the next
boot. Removal stops them. A purge also disables
them, and deletes _tftd.conf_ and the calibration, but no file that you added.

*meson install* sets the system up only for the prefixes _/usr_ and _/usr/local_,
since systemd and udev look in no other. With *DESTDIR* it only copies files.

# SEE ALSO

*tftd*(8), *tftd.conf*(5), *ili-cli*(1)
