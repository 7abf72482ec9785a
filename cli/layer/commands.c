#include "runners.h"

const struct command layer_commands[] = {
	{
		.name = "layer",
		.arguments = "add|move|hide|show|remove|list [NAME] [X,Y] [OPTION]...",
		.summary = "Give a program or a script a rectangle of its own",
		.help = "A layer lies above the screen's picture, which comes back when the layer goes. Draw in\n"
			"it with 'ili-cli --layer NAME COMMAND'. add needs --box; if the name exists, it keeps\n"
			"its pixels. move changes only what is given, and takes a new corner as X,Y.\n"
			"\nOptions:\n"
			"  --box X,Y,W,H        where it lies on the screen\n"
			"  --z N                higher is in front (default 0; among equals, the newer is)\n"
			"  --opacity PERCENT    how much it hides of what is beneath (default 100)\n"
			"  --transparent COLOR  pixels of this colour show what is beneath, or none\n"
			"  --for SECONDS        remove it after this time (default 0: never)\n"
			"  --touch              keep touches in its box from what is beneath\n"
			"  --json               list as JSON\n"
			"\nExamples:\n"
			"  ili-cli layer add clock --box 176,0,64,20 --opacity 80\n"
			"  ili-cli --layer clock text 12:30 --font 8x16 --at 12,2\n"
			"  ili-cli layer move clock 0,0\n"
			"  ili-cli layer remove clock\n",
		.run = run_layer,
	},
	{
		.name = "notify",
		.arguments = "TEXT [OPTION]...",
		.summary = "Show a notice over everything else",
		.help = "It returns once the notice is shown. Notices stack, and go at their time or at a tap.\n"
			"TEXT is read from standard input if it is -.\n"
			"\nOptions:\n"
			"  --for SECONDS  how long it stays (default 5; 0: until it is tapped or removed)\n"
			"  --title TEXT   a line in bold above it\n"
			"  --icon ICON    info, ok, warning, error, an emoji, or a picture's file\n"
			"  --color COLOR  of the card; the text is black or white to suit\n"
			"  --name NAME    replace the notice of that name; 'layer remove NAME' takes it down\n"
			"\nExamples:\n"
			"  ili-cli notify 'Backup finished' --icon ok\n"
			"  ili-cli notify 'The disk is 95% full' --title NAS --icon warning --color gold\n"
			"  ili-cli notify 'Volume 40%' --name volume --for 1.5\n",
		.run = run_notify,
	},
	{ 0 },
};
