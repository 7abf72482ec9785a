tftd(8)

# NAME

tftd - display daemon for ILI9341-class TFT panels

# SYNOPSIS

*tftd* [_OPTION_]... [*--socket* _PATH_]++
*tftd* [_OPTION_]... *--check* [*--show-init*]++
*tftd* [_OPTION_]... *--doctor* [*--find-speed*] [*--report*]

# DESCRIPTION

*tftd* owns one panel, on an 8080 bus of GPIO lines or on SPI, and shows what
*ili-cli*(1) and programs that use *liblcd*(3) draw. It sends only the pixels
that change. The picture stays when a client exits.

It stays in the foreground and logs to standard error. The usual way to run it
is:

	sudo systemctl enable --now tftd

With nothing configured it runs a simulated panel, and says so in its log and in
*ili-cli info*. Configured hardware that fails is an error; tftd never falls back
to the simulator.

# OPTIONS

*--config* _FILE_
	Read this configuration; see *tftd.conf*(5). The default,
	_/etc/tftd/tftd.conf_, need not exist.

*--socket* _PATH_
	Listen here, for the owner and the group only. The default is
	_/run/tftd/tftd.sock_. A socket passed by systemd takes its place.

*--set* _SECTION_._KEY_=_VALUE_
	Override one setting. It may be repeated.

*--debug*
	Also log each decision, and one line for each update: what changed, what was
	sent, how long it took, and whether it was timed against tearing or why not.
	For the service, stop it and run *sudo tftd --debug*.

*--trace*
	Log all that *--debug* does, and each command and reply on the bus but the
	pixels.

*--check*
	Check the configuration and its init file, touch no hardware, and exit.

*--show-init*
	As *--check*, and print the commands and pauses that are read from
	*panel.init*, after a comment for each line of it that was skipped. The
	output is an init file itself.

*--doctor* [*--find-speed*] [*--report*]
	Test the devices, the wiring and the panel, print the findings and exit.
	*ili-cli doctor* runs this when tftd will not start.

*--find-speed*
	With *--doctor*, also search for the fastest reliable clock.

*--report*
	With *--doctor*, also print the settings, the ID's bytes and the measured
	frame rate.

*--help*, *--version*
	Print that and exit.

# FINDING THE CHIP

tftd resets the panel and asks for its ID in a way that changes nothing on any
chip. It does so even when *panel.controller* is set, for one chip's set-up can
damage another.

- A chip of another family than the one named is driven as what it is. So is any
  chip with index registers, such as the ILI9325.
- Among MIPI DCS chips, such as the ILI9341, the name wins, but the chip gets
  standard commands only and *panel.init*.
- A DCS chip whose ID is missing or not known gets standard commands only, unless
  it is named. tftd measures its memory.
- A chip with index registers whose ID is not known must be named.

Each of these is logged, and is the warning in *ili-cli info*.

# THE DOCTOR

*ili-cli doctor* tests the configuration, the devices, each wire, the controller
and the clock, and then restores the picture. With no daemon it opens the devices
as its caller, and leaves the panel blank. It counts data lines along *bus.data*,
from D0. These findings name a wire:

stuck low, stuck high
	The pin does not read what the Pi drives.

bridged
	One line follows another, and the two cannot be driven apart.

open
	A data line follows the Pi's pull while the panel drives the others, or the
	panel's settings survive a pulse on RESET.

swapped, in reverse order
	The panel works with the lines in that order, or its pixels change just as
	that order would change them.

to judge by the panel's answers
	The Pi's end is sound, but one fault would explain the garbled answers. Look
	behind any level shifter.

takes no command
	Every register reads alike. Faults of WR, DC and RESET all look like this.

It cannot see colour order, inversion, mirroring, the visible size or the
backlight; *ili-cli adjust* asks about those. Nor can it tell which of SCLK, MOSI,
MISO and CS is broken, or on the 8080 bus which of RD and CS. It misses an open CS
that floats low, swapped lines on an HX8347 without RESET, two swapped green lines
on a 16-bit SSD1289 or ILI9225, and a fault that comes and goes.

A panel that cannot answer looks like a missing one, unless it pulls RESET up. If
*ili-cli testcard* shows on it, only RD or MISO is at fault. With *bus.read = no*
the doctor expects no answer, and tests for shorts only.

If patterns come back wrong at the clock in force, the doctor searches for a
slower one. *--find-speed* also tries faster ones, up to the highest SPI clock that
other drivers report for the chip, or down to its rated write cycle. It loads the
CPU first, since a resting Pi slows its bus, and advises four fifths of the fastest
speed that passed. The kernel rounds an SPI clock down, so that may leave no margin:
if specks appear later, halve the setting and work upwards.

# DARKNESS

The screen goes dark by *ili-cli power off*, *ili-cli backlight 0*,
*backlight.idle_seconds*, a desktop's blanking, and a shutdown. Programs go on
drawing unseen, and *ili-cli info* shows *dark*.

A sleeping panel lets all light through and looks white, so it sleeps only if a
GPIO or a PWM has put the backlight out. On any other board tftd paints the glass
black and leaves the panel awake. Reading the panel then gives black too. A
backlight comes on only after the picture is back.

# SELF-REPAIR

Every two seconds tftd reads those of the panel's status registers that it has
seen to follow what is written. If the panel has been reset, as by a dip in its
supply, tftd logs that once, initialises it and repaints the picture. It also
checks after each repair, and when the panel is switched on. The *state* in
*ili-cli info* is not *ok* from the check that finds a reset until a repair has
lasted. After three in a row that do not, tftd pauses as after a bus error.
A panel that cannot be read can be refreshed on a timer instead; see
*panel.refresh_seconds* in *tftd.conf*(5).

A panel that stops answering is initialised once, and again when it answers.
Meanwhile it is still drawn on, and only reads fail.

After a bus error tftd tries again, at first after 0.1 seconds and at most after
2. Meanwhile clients can still draw, and those that wait for the panel get the
error.

Under systemd the picture, the rotation, the brightness and sleep outlive a crash
or a restart, and clients reconnect by themselves.

# SIGNALS

*SIGTERM* and *SIGINT* make tftd send the last picture and exit with status 0.
The picture stays on the panel while RESET and CS stay high, unless *panel.on_exit*
darkens it. A *SIGPWR* before them says that the machine is going down.

If the thread that drives the panel stands still for 5 seconds, as in a kernel
driver, *ili-cli info* says so, systemd's watchdog is no longer fed, and a signal
to stop ends tftd with status 1.

# EXIT STATUS

0 after a signal or a good check, 1 if the hardware or the socket failed or
*--doctor* found a fault, 2 for wrong usage or a wrong configuration. With
*panel.controller = auto*, a depth or size that the chip cannot have is found only
once its ID is read, and gives 1.

# FILES

_/etc/tftd/tftd.conf_, _/run/tftd/tftd.sock_
	The configuration, and the socket, which members of the group *tftd* may use.

_/etc/tftd/NAME.conf_, _/run/tftd/NAME.sock_
	The same for a further panel, run as *tftd@*_NAME_.

_/var/lib/tftd/touch.calibration_
	Saved by *ili-cli calibrate*. *$STATE_DIRECTORY* names another folder.

# SEE ALSO

*tftd.conf*(5), *ili-cli*(1), *liblcd*(3)
