#!/bin/sh
# Usage: install.sh DEFAULT_CONFIGURATION [XSESSION_SCRIPT SWAY_CONFIGURATION]
# The last step of "meson install": all that "systemctl enable --now tftd" needs beyond the files.
set -eu

configuration=${DESTDIR:-}/etc/tftd/tftd.conf
if [ -e "$configuration" ] || [ -L "$configuration" ]; then
	echo "Keeping $configuration"
else
	echo "Installing $configuration"
	install -D -m 644 "$1" "$configuration"
fi

if [ $# -gt 1 ]; then
	install -D -m 644 -t "${DESTDIR:-}/etc/X11/Xsession.d" "$2"
	install -D -m 644 "$3" "${DESTDIR:-}/etc/sway/config.d/50-tftd.conf"
fi

[ -z "${DESTDIR:-}" ] || exit 0

ldconfig
if command -v systemd-sysusers >/dev/null; then
	systemd-sysusers tftd.conf
fi
if [ -S /run/udev/control ]; then
	udevadm control --reload
	udevadm trigger --settle -s gpio -s '*gpiomem*' -s spidev -s i2c-dev -s misc -s pwm
fi
if [ -d /run/systemd/system ]; then
	systemctl daemon-reload
fi
