#!/bin/sh
# Draws the time, the load and the disk's use as one frame. To keep it up to date:
#
#	while sleep 1; do examples/dashboard.sh; done
set -eu

read -r load _ </proc/loadavg
disk=$(df --output=pcent / | tr -dc 0-9)

ili-cli batch <<END
fill black
rect 10,10,220,60 #204080 --fill --radius 8 --smooth
text "$(date +%T)" --at 120,24 --align center --font 32

text "$(uname -sr)" --box 10,80,220,16 --font 8x16 --align center --ellipsis --color silver
text "Load $load" --at 120,104 --font 12x24 --align center --color gold

arc 120,232 80 -135 135 #333 --width 12 --round --smooth
arc 120,232 80 -135 $((disk * 27 / 10 - 135)) springgreen --width 12 --round --smooth
text "$disk%" --at 120,212 --align center --font 32
text Disk --at 120,270 --align center --font 8x16 --color silver
END
