#include "runners.h"

const struct command touch_commands[] = {
	{
		.name = "touch",
		.arguments = "[--json] [--count N]",
		.summary = "Print touches as they happen",
		.help = "A line for each event: down, move or up, the place on the screen, which finger it is,\n"
			"and the pressure from 0 to 255.\n"
			"\n"
			"  --json     a JSON object a line, with the chip's own readings too\n"
			"  --count N  end when N touches have lifted\n"
			"\n"
			"Examples:\n"
			"  ili-cli touch --json | jq -c 'select(.type == \"down\") | [.x, .y]'\n"
			"  ili-cli text 'Tap to go on' && ili-cli touch --count 1 >/dev/null\n",
		.run = run_touch,
	},
	{
		.name = "buttons",
		.arguments = "[--json] [--count N]",
		.summary = "Print button presses as they happen",
		.help = "A line for each event: down or up, and the button's name. 'ili-cli info' lists the names.\n"
			"While this runs, tftd holds the buttons' GPIOs, and other programs cannot read them.\n"
			"\n"
			"  --json     a JSON object a line\n"
			"  --count N  end when N presses have been released\n"
			"\n"
			"Examples:\n"
			"  ili-cli buttons | while read -r what name; do echo \"$name is $what\"; done\n"
			"  ili-cli text 'Press a button' && ili-cli buttons --count 1 >/dev/null\n",
		.run = run_buttons,
	},
	{
		.name = "calibrate",
		.arguments = "[--json] [--timeout SECONDS]",
		.summary = "Line the touch screen up with the picture",
		.help = "Shows five targets in turn. Press the middle of each, with a stylus if you have one.\n"
			"The result is used at once, is kept across restarts, and holds at every rotation.\n"
			"Presses that disagree are refused and change nothing. The picture is put back.\n"
			"\n"
			"  --json             print the result as JSON\n"
			"  --timeout SECONDS  give up on a target after this long (default 60)\n"
			"\n"
			"Examples:\n"
			"  ili-cli calibrate\n",
		.run = run_calibrate,
	},
	{ 0 },
};
