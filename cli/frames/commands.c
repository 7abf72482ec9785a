#include "frames.h"

const struct command frame_commands[] = {
	{
		.name = "stream",
		.arguments =
			"[FILE] [--format F] [--size WxH] [--fit MODE] [--dither] [--fps N] [--every-frame]",
		.summary = "Play a video from standard input",
		.help = "The video is Y4M, which carries its own size and rate, or raw frames. Frames that come\n"
			"faster than the bus are dropped, but never the last one.\n"
			"\n"
			"Options:\n"
			"  --format F       of raw frames: rgb565le (the default), rgb24, bgra or rgba\n"
			"  --size WxH       of raw frames; by default the screen's\n"
			"  --fit MODE       for another size: contain (the default), cover, stretch or none\n"
			"  --dither         hide the steps in gradients, at several times the CPU time\n"
			"  --fps N          take at most N frames a second, in place of the video's own rate\n"
			"  --every-frame    wait for the panel, and drop nothing\n"
			"\n"
			"Examples:\n"
			"  ffmpeg -v error -i video.mp4 -vf scale=320:-2:out_color_matrix=bt601 \\\n"
			"      -pix_fmt yuv420p -f yuv4mpegpipe - | ili-cli stream\n"
			"  ili-cli stream video.y4m --fit cover\n",
		.run = run_stream,
	},
	{
		.name = "view",
		.arguments = "[--once] [--fps N] [--size COLUMNSxROWS] [--colors N] [--web] [PORT]",
		.summary = "Watch the screen in this terminal, or in a browser",
		.help = "Press q to leave. A smaller terminal font shows more detail.\n"
			"\n"
			"Options:\n"
			"  --once                print one picture and exit, as it does into a file or pipe\n"
			"  --fps N               look N times a second, 10 by default\n"
			"  --size COLUMNSxROWS   the room to use; by default the window\n"
			"  --colors N            24bit (the default), or 256 for terminals without it\n"
			"  --web                 print the address of a page that shows the panel, and serve it\n"
			"                        to this computer only, at PORT or any free port. On a simulated\n"
			"                        panel, the page's mouse is the touchscreen and works the buttons\n"
			"\n"
			"Examples:\n"
			"  ssh -t raspberrypi ili-cli view\n"
			"  ili-cli view --web 8080\n"
			"  ili-cli view --once --size 60x40\n",
		.run = run_view,
	},
	{ 0 },
};
