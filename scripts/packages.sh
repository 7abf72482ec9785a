# shellcheck shell=bash disable=SC2034 # The scripts that source this file read the lists.
# Sourced by the other scripts: the Debian packages tftd needs, how to get them, and how to build.

build_packages=(
	gcc libc6-dev meson ninja-build pkg-config scdoc python3
	libgpiod-dev libsystemd-dev libinih-dev libevdev-dev libdrm-dev libpixman-1-dev libseccomp-dev
	libfreetype-dev libfontconfig-dev libharfbuzz-dev libfribidi-dev libvterm-dev
	libpng-dev libjpeg-dev libgif-dev libwebp-dev libmicrohttpd-dev
)
test_packages=(
	libcmocka-dev python3-pytest python3-pytest-xdist python3-pil python3-numpy
	python3-luma.core python3-luma.lcd bash-completion ffmpeg xz-utils
	g++ binutils time git fonts-noto-color-emoji fonts-noto-core
	python3-pygame python3-venv htop procps chromium chromium-driver strace
)
lint_packages=(git clang-format clang-tidy shellcheck flake8 mypy)
fuzz_packages=(clang libclang-rt-dev)
arm_packages=(
	gcc libc6-dev meson ninja-build pkg-config python3 xz-utils qemu-user
	gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
)
disk_packages=(mmdebstrap e2fsprogs)
packaging_packages=(git build-essential debhelper dh-python lintian systemd libcmocka-dev)
kernel_test_packages=(
	python3-pytest python3-pytest-xdist python3-numpy python3-pil qemu-system-x86 qemu-system-arm
	qemu-utils kmod cpio device-tree-compiler dosfstools mtools "${arm_packages[@]}"
)

# Prints the packages that the named fonts come from.
font_packages() {
	sed 's/#.*//' "$(dirname "${BASH_SOURCE[0]}")/../fonts/packages" | xargs -rn1
}

as_root() {
	if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

install_packages() {
	local package missing=()

	for package in "$@"; do
		if ! dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed; then
			missing+=("$package")
		fi
	done
	((${#missing[@]})) || return 0

	echo "Installing ${missing[*]}"
	as_root apt-get -qq update
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
		install --no-install-recommends "${missing[@]}" >/dev/null
}

# Usage: build_into FOLDER [MESON_OPTION]...
# Sets the folder up unless it is already, and builds. It says little unless something fails.
build_into() {
	local folder=$1 output
	shift

	echo "Building in $folder"
	if [[ ! -f $folder/build.ninja ]] && ! output=$(meson setup "$folder" "$@"); then
		echo "$output" >&2
		return 1
	fi
	ninja --quiet -C "$folder"
}

# What a user runs: build/release, and the fonts.
build_release() {
	local fonts

	mapfile -t fonts < <(font_packages)
	install_packages "${build_packages[@]}" "${fonts[@]}"
	build_into build/release -Dtests=disabled
}
