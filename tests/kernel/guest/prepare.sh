# shellcheck shell=bash disable=SC2034 # The scripts that source this file read the lists.
# Sourced by the scripts that boot guests: makes their kernels and disks, in build/kernel.

guests=$PWD/build/kernel
suite=$(host_suite)

# The Debian suite of each kernel. A kernel's name starts with its architecture.
declare -A kernel_suites=([amd64]=$suite-backports [amd64-6.1]=$suite [arm64]=$suite)

pc_modules=(
	virtio_pci virtio_blk virtio_console crc32c_generic ext4 9p 9pnet_virtio autofs4
	i2c-dev uinput evdev bochs virtio-gpu vhci-hcd vfat nls_cp437 nls_ascii
)

# The least Debian that runs systemd and tftd, but for the libraries that Debian 13 has renamed.
base_packages=(
	systemd systemd-sysv udev dbus kmod
	libinih1 libevdev2 libdrm2 libpixman-1-0 libvterm0 libseccomp2
	libfreetype6 libfontconfig1 libharfbuzz0b libfribidi0 fonts-dejavu-core
	libjpeg62-turbo libgif7 libwebp7 libwebpdemux2
	xserver-xorg-core xserver-xorg-input-libinput xinput x11-utils x11-xserver-utils
	sway foot wev python3-pygame libgl1-mesa-dri libegl1 libgles2 libdrm-tests
)

# Usage: dependency KERNEL PACKAGE PATTERN
dependency() {
	foreign_apt "${kernel_suites[$1]}" "${1%%-*}" apt-cache depends "$2" |
		grep -m 1 -oP "Depends: \K.*$3.*"
}

# Usage: fetch_kernel KERNEL
# Unpacks Debian's kernel, and what it takes to build a module for it on this machine.
fetch_kernel() {
	local kernel=$1 arch=${1%%-*} from=${kernel_suites[$1]} tree=$guests/$1/debian image headers

	[[ $from != "$(cat "$tree/suite" 2>/dev/null)" ]] || return 0
	rm -rf "${guests:?}/$kernel"
	image=$(dependency "$kernel" "linux-image-$arch" linux-image)
	headers=${image/image/headers}
	fetch_foreign "$tree" "$from" "$arch" "$image" "$headers" \
		"$(dependency "$kernel" "$headers" -common)"
	fetch_foreign "$tree" "$from" amd64 "$(dependency "$kernel" "$headers" linux-kbuild)"
	fetch_foreign "$tree" "$suite" "$arch" busybox-static

	[[ -d $tree/lib/modules ]] || ln -s usr/lib "$tree/lib"
	sed -i "s|/usr/src/|$tree&|" "$tree/usr/src/$headers/Makefile"
	# With a vmlinux at hand, the module build would want pahole.
	rm -f "$tree/usr/src/$headers/vmlinux"
	depmod -b "$tree" "${image#linux-image-}"
	echo "$from" >"$tree/suite"
}

# Usage: fetch_drivers KERNEL
# Unpacks the source of the display drivers that Debian leaves out of its PC kernels, into drivers/.
fetch_drivers() {
	local home=$guests/$1 source wanted=('gpu/drm/gud' 'gpu/drm/tiny' 'gpu/drm/drm_*' 'staging/fbtft')

	[[ ! -d $home/drivers ]] || return 0
	source=$(dependency "$1" linux-source linux-source)
	fetch_foreign "$home/source" "${kernel_suites[$1]}" amd64 "$source"
	xz -T0 -dc "$home/source/usr/src/$source.tar.xz" |
		tar -x -C "$home/source" --wildcards "${wanted[@]/#/$source/drivers/}"
	mv "$home/source/$source/drivers" "$home"
	rm -rf "$home/source"
}

# Usage: prepare_kernel KERNEL MODULE...
# Leaves vmlinuz, and in modules/ the named modules, those they need, the test modules, and for a
# PC gud.
prepare_kernel() {
	local kernel=$1 home=$guests/$1 tree=$guests/$1/debian version module modules make
	local gud=$home/drivers/gpu/drm/gud
	shift

	fetch_kernel "$kernel"
	version=$(ls "$tree/lib/modules")
	ln -sf "debian/boot/vmlinuz-$version" "$home/vmlinuz"

	make=(make -s -C "$tree/usr/src/linux-headers-$version")
	[[ $kernel != arm64 ]] || make+=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)
	cp -ruT tests/kernel/module "$home/module"
	"${make[@]}" M="$home/module" KCFLAGS=-Werror modules

	modules=$home/modules/lib/modules/$version
	rm -rf "$home/modules"
	mkdir -p "$modules"
	cp "$home"/module/*.ko "$tree/lib/modules/$version"/modules.{builtin*,order} "$modules"
	if [[ $kernel != arm64 ]]; then
		fetch_drivers "$kernel"
		"${make[@]}" M="$gud" CONFIG_DRM_GUD=m modules
		cp "$gud/gud.ko" "$modules"
		# shellcheck disable=SC2046 # Each is a word.
		set -- "$@" $(modinfo -F depends "$gud/gud.ko" | tr , ' ')
	fi
	for module in "$@"; do
		modprobe -d "$tree" -S "$version" -C /dev/null --show-depends "$module"
	done | awk '$1 == "insmod" { print $2 }' | sort -u | xargs -r cp -t "$modules"
	find "$modules" -name '*.xz' -exec unxz {} +
	depmod -b "$home/modules" "$version"
}

# Usage: make_disk NAME SIZE SUITE MIRROR PACKAGE...
# Leaves NAME.img, with the base packages and these.
make_disk() {
	local disk=$guests/$1 size=$2 from=$3 mirror=$4 packages=("${base_packages[@]}" "${@:5}")

	[[ ${packages[*]} != "$(cat "$disk.packages" 2>/dev/null)" ]] || return 0
	as_root rm -rf --one-file-system "$disk".{root,img,packages}
	as_root mmdebstrap --quiet --variant=essential --include="${packages[*]}" \
		--dpkgopt=force-unsafe-io --dpkgopt='path-exclude=/usr/share/locale/*' \
		--dpkgopt='path-exclude=/usr/share/doc/*' --dpkgopt='path-include=/usr/share/doc/tftd*' \
		"$from" "$disk.root" "deb $mirror $from main"
	touch "$disk.img"
	as_root mke2fs -q -t ext4 -O ^has_journal -d "$disk.root" "$disk.img" "$size"
	as_root rm -rf --one-file-system "$disk.root"
	echo "${packages[*]}" >"$disk.packages"
}

# Usage: prepare_disk MIRROR
prepare_disk() {
	make_disk disk 2G "$suite" "$1" meson libgpiod2 libpng16-16 libmicrohttpd12
}
