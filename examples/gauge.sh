#!/bin/sh
# A gauge and a graph of the processor's load, for a screen of 240x320. "$@" holds the history.
vmstat -n 1 | sed -u 1,2d | while read -r _ _ _ _ _ _ _ _ _ _ _ _ _ _ idle _; do
	load=$((100 - idle)) && set -- "$@" "$load" && [ $# -gt 40 ] && shift
	if [ "$load" -lt 80 ]; then color='#38d0f8'; else color='#ff7850'; fi
	echo "fill #0b1020
	arc 120,116 96 -135 135 #1f2a44 --width 16 --round --smooth
	arc 120,116 96 -135 $((load * 27 / 10 - 135)) $color --width 16 --round --smooth
	text $load% --at 120,80 --align center --font sans:bold --size 48
	text CPU --at 120,162 --align center --font sans:bold --size 16 --color #90a0be
	rect 12,212,216,96 #182038 --fill --radius 12 --smooth
	graph 22,222,196,76 $* --range 0,100 --color $color --width 2 --fill --smooth
	present"
done | ili-cli batch --follow
