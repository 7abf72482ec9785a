/* The drawing commands and their help. */
#include <string.h>

#include "input.h"
#include "macros.h"
#include "operation.h"
#include "transaction.h"
#include "utf8.h"

/* In bytes. Drawing stops at the bottom of the screen, but measuring lays out all of the text. */
#define MEASURED_TEXT_MAX (256 << 10)

/* A shell drops an unquoted #rrggbb, and the rest of the line with it. */
static bool ends_before_color(int argc, char **argv)
{
	if (argc == 1)
		return strcasecmp(argv[0], "fill") == 0;
	return strcmp(argv[argc - 2], "--") != 0 && (strcmp(argv[argc - 1], "--color") == 0 ||
	                                             strcmp(argv[argc - 1], "--background") == 0);
}

static int print_size(const struct cli *cli, struct draw_transaction *transaction,
                      const struct operation *text)
{
	struct lcd_text_style style = text->style;
	int width;
	int height;

	if (strlen(text->subject) > MEASURED_TEXT_MAX)
		return cli_fail(cli, "--measure takes at most %d KiB of text",
		                MEASURED_TEXT_MAX >> 10);
	if (transaction_get_font(transaction, text->font_name, text->font_size, &style.font) < 0 ||
	    lcd_measure_text(text->subject, &style, text->area.width, &width, &height) < 0)
		return cli_fail_lcd(cli);
	printf("%d %d\n", width, height);
	return EXIT_SUCCESS;
}

static int run_operation(struct cli *cli, int argc, char **argv)
{
	AUTO_FREE char *text = NULL;
	__attribute__((cleanup(operation_finish))) struct operation operation = { 0 };
	AUTO_FINISH_TRANSACTION struct draw_transaction transaction = { 0 };
	int status;

	if (ends_before_color(argc, argv))
		return cli_usage(cli, "COLOR is missing; in a shell, put '#rrggbb' in quotes");
	status = operation_parse(cli, argc, argv, 0, &operation);
	if (status == EXIT_SUCCESS && operation.perform == perform_image)
		return run_image(cli, &operation);
	if (status == EXIT_SUCCESS && operation.perform == perform_text && !operation.subject) {
		status = input_read(cli, "-", INPUT_TEXT, &text);
		operation.subject = text;
	} else if (status == EXIT_SUCCESS && operation.perform == perform_text &&
	           !utf8_is_valid(operation.subject, strlen(operation.subject))) {
		cli_warn(
			cli,
			"TEXT is not valid UTF-8; if its encoding is another, convert it with iconv");
	}
	if (status != EXIT_SUCCESS)
		return status;
	if (operation.measures)
		return print_size(cli, &transaction, &operation);
	return transaction_run(cli, &transaction, &operation, 1) ?: wait_for_panel(cli);
}

#define SMOOTH_HELP "  --smooth          anti-alias its edges\n"
#define COLOR_HELP "  --color C         the same as COLOR; white by default\n"
#define OUTLINE_HELP                                                                               \
	COLOR_HELP "  --width N         the outline's width in pixels; 1 by default\n"             \
		   "  --fill            fill the shape\n" SMOOTH_HELP

const struct command draw_commands[] = {
	{
		.name = "fill",
		.arguments = "COLOR [--rect X,Y,W,H]",
		.summary = "Fill the screen or an area",
		.help = "A colour is a CSS name, '#rrggbb', '#rgb' or RGB565 as 0xF800.\n"
			"\nOptions:\n"
			"  --rect X,Y,W,H    fill only this area\n"
			"\nExamples:\n"
			"  ili-cli fill black\n"
			"  ili-cli fill '#ff8000' --rect 10,10,100,50\n",
		.run = run_operation,
	},
	{
		.name = "text",
		.arguments = "TEXT [OPTION]...",
		.summary = "Draw text",
		.help = "TEXT may be - to read standard input. It wraps between words at the screen's edge, and a\n"
			"terminal's colour codes colour it. Font 16 has nearly every script.\n"
			"\nOptions:\n"
			"  --at X,Y          the top of the first line; 0,0 by default\n"
			"  --box X,Y,W,H     wrap and clip the text in this area\n"
			"  --align A         left, center or right: in the box, about --at's X, or on the screen\n"
			"  --color C         white by default\n"
			"  --background C    paint behind the text, or the whole box; none by default\n"
			"  --font NAME       5x7 (the default), 6x12, 8x16, 12x24; with Chinese 16, 24, 32;\n"
			"                    a fontconfig name such as 'DejaVu Sans:bold'; or a font file\n"
			"  --size PIXELS     for a fontconfig name or a file; 16 by default\n"
			"  --scale N         make each of the font's pixels N wide\n"
			"  --no-wrap         let long lines run off the screen\n"
			"  --ellipsis        end text that does not fit with …: each line at the screen's edge, or\n"
			"                    with --box its last line\n"
			"  --measure         draw nothing, and print the width and height that all of the text takes,\n"
			"                    wrapped only if there is a --box\n"
			"\nExamples:\n"
			"  ili-cli text 'Hello' --at 10,10 --scale 4 --color yellow\n"
			"  ili-cli text '温度 21°C' --font 24 --align center\n"
			"  ili-cli text \"$(date +%R)\" --font sans:bold --size 64 --background black\n"
			"  ili-cli text 'A title that is too long' --box 0,100,120,16 --font 8x16 --ellipsis\n"
			"  ili-cli text 'Hello' --font sans --size 20 --measure\n"
			"  uptime | ili-cli text - --box 0,200,240,48 --font 8x16 --background navy\n",
		.run = run_operation,
	},
	{
		.name = "pixel",
		.arguments = "X,Y [COLOR]",
		.summary = "Set one pixel",
		.help = "0,0 is the top left corner.\n"
			"\nOptions:\n" COLOR_HELP "\nExamples:\n"
			"  ili-cli pixel 10,20 red\n",
		.run = run_operation,
	},
	{
		.name = "line",
		.arguments = "X0,Y0 X1,Y1 [COLOR] [OPTION]...",
		.summary = "Draw a line",
		.help = "Both ends are drawn; those of a wide line are round.\n"
			"\nOptions:\n" COLOR_HELP
			"  --width N         in pixels; 1 by default\n" SMOOTH_HELP "\nExamples:\n"
			"  ili-cli line 0,0 239,319 lime\n"
			"  ili-cli line 20,100 220,100 --width 5 --color orange\n",
		.run = run_operation,
	},
	{
		.name = "rect",
		.arguments = "X,Y,W,H [COLOR] [OPTION]...",
		.summary = "Draw a rectangle",
		.help = "A wide outline grows inwards.\n"
			"\nOptions:\n" OUTLINE_HELP "  --radius N        round the corners\n"
			"\nExamples:\n"
			"  ili-cli rect 10,10,100,50 red\n"
			"  ili-cli rect 10,80,220,60 teal --fill --radius 12\n",
		.run = run_operation,
	},
	{
		.name = "circle",
		.arguments = "X,Y RADIUS [COLOR] [OPTION]...",
		.summary = "Draw a circle",
		.help = "X,Y is the centre. A wide outline grows inwards.\n"
			"\nOptions:\n" OUTLINE_HELP "\nExamples:\n"
			"  ili-cli circle 120,160 50 gold --fill\n"
			"  ili-cli circle 120,160 80 --width 4\n",
		.run = run_operation,
	},
	{
		.name = "triangle",
		.arguments = "X0,Y0 X1,Y1 X2,Y2 [COLOR] [OPTION]...",
		.summary = "Draw a triangle",
		.help = "The corners may come in any order.\n"
			"\nOptions:\n" OUTLINE_HELP "\nExamples:\n"
			"  ili-cli triangle 120,20 20,200 220,200 crimson --fill\n",
		.run = run_operation,
	},
	{
		.name = "arc",
		.arguments = "X,Y RADIUS FROM TO [COLOR] [OPTION]...",
		.summary = "Draw an arc, as for a gauge",
		.help = "X,Y is the centre. The arc runs clockwise from FROM to TO, which are degrees from the top:\n"
			"90 is at the right, and -90 or 270 at the left. A wide arc grows inwards, and a filled one is\n"
			"a slice of a pie.\n"
			"\nOptions:\n" OUTLINE_HELP "  --round           round off its ends\n"
			"\nExamples:\n"
			"  ili-cli arc 120,160 100 -135 135 dimgray --width 14 --round --smooth\n"
			"  ili-cli arc 120,160 100 -135 60 springgreen --width 14 --round --smooth\n"
			"  ili-cli arc 120,160 60 0 100 orange --fill\n",
		.run = run_operation,
	},
	{
		.name = "graph",
		.arguments = "X,Y,W,H VALUE... [OPTION]...",
		.summary = "Draw a line graph",
		.help = "The values are spread evenly from the left of the area to its right. Give them as separate\n"
			"words, as one list with commas, or as - to read standard input. nan leaves a gap. The graph\n"
			"is drawn over what is there.\n"
			"\nOptions:\n"
			"  --range LOW,HIGH  the values at the bottom and the top; by default the least and greatest\n"
			"  --color C         white by default\n"
			"  --width N         the line's width in pixels; 1 by default\n"
			"  --fill            shade the area under the line\n" SMOOTH_HELP
			"\nExamples:\n"
			"  ili-cli graph 10,200,220,100 12 30 22 48 41 75 60 --range 0,100 --color cyan --fill\n"
			"  seq 20 | ili-cli graph 10,10,220,60 - --width 2 --smooth\n",
		.run = run_operation,
	},
	{
		.name = "image",
		.arguments = "FILE [OPTION]...",
		.summary = "Show a picture",
		.help = "FILE is a PNG, JPEG, GIF, WebP or BMP, or - to read standard input. The picture is centred,\n"
			"and turned as its EXIF data says. An animation plays once, and its last frame stays.\n"
			"\nOptions:\n"
			"  --fit MODE        contain (the default), cover, stretch, or none for unscaled\n"
			"  --box X,Y,W,H     fit it to this area, not the screen\n"
			"  --background C    fill the area first, or none. By default an opaque picture gets black\n"
			"                    margins; one with transparency or a --box is drawn over what is there\n"
			"  --dither          hide the steps in gradients\n"
			"  --pixelated       enlarge to sharp blocks, for icons and QR codes\n"
			"  --loop            play an animation again and again, until stopped\n"
			"\nExamples:\n"
			"  ili-cli image photo.jpg --fit cover --dither\n"
			"  ili-cli image cat.gif --loop\n"
			"  ili-cli image icon.png --box 10,10,48,48\n"
			"  qrencode -o - 'Hello' | ili-cli image - --pixelated\n",
		.run = run_operation,
	},
	{
		.name = "blit",
		.arguments = "X,Y,W,H X,Y",
		.summary = "Copy an area of the screen",
		.help = "The area's top left corner lands on X,Y. The two places may overlap.\n"
			"\nExamples:\n"
			"  ili-cli blit 0,0,100,50 120,200\n",
		.run = run_operation,
	},
	{
		.name = "scroll",
		.arguments = "DX,DY [OPTION]...",
		.summary = "Move the picture or an area",
		.help = "Positive numbers move the picture right and down.\n"
			"\nOptions:\n"
			"  --rect X,Y,W,H    move only what is in this area\n"
			"  --background C    for the gap that is left; black by default\n"
			"\nExamples:\n"
			"  ili-cli scroll 0,-16\n"
			"  ili-cli scroll -1,0 --rect 0,100,240,80 --background navy\n",
		.run = run_operation,
	},
	{
		.name = "batch",
		.arguments = "[FILE] [--follow]",
		.summary = "Show many drawing commands as one frame",
		.help = "Reads FILE, or standard input, to its end. Each line is one of fill, text, pixel, line,\n"
			"rect, circle, triangle, arc, graph, image, blit, scroll and testcard, as on a command line.\n"
			"Quotes, $'\\n', backslashes and # comments work as in a shell, but nothing is expanded\n"
			"and #rrggbb needs no quotes. If any line fails, nothing is shown.\n"
			"\nOptions:\n"
			"  --follow          keep reading, and show a frame at each line that says present. A wrong\n"
			"                    line is reported, and only its frame is dropped\n"
			"\nExamples:\n"
			"  ili-cli batch <<EOF\n"
			"  fill black\n"
			"  rect 10,10,220,60 #204080 --fill --radius 8\n"
			"  text \"$(date +%T)\" --at 120,24 --align center --font 32\n"
			"  EOF\n",
		.run = run_batch,
	},
	{
		.name = "fonts",
		.arguments = "[--json]",
		.summary = "List the named fonts",
		.help = "For one that is missing, it names the package to install. 'ili-cli text --font' also\n"
			"takes a font file, or any name that 'fc-list : family' prints.\n"
			"\nOptions:\n"
			"  --json            print a JSON array\n"
			"\nExamples:\n"
			"  ili-cli fonts\n",
		.run = run_fonts,
	},
	{
		.name = "testcard",
		.arguments = "",
		.summary = "Show a card that reveals wrong panel settings",
		.help = "Compare the panel with this list, from the top. Change the setting under [panel] in\n"
			"/etc/tftd/tftd.conf, restart tftd, and look again.\n"
			"\n"
			"  The background is white, and RED is cyan     invert: yes, or no if it was yes\n"
			"  RED is blue and BLUE is red                  color_order: the other of rgb and bgr\n"
			"  The words read backwards                     mirror: yes, or no if it was yes\n"
			"  The arrow does not point up                  rotation: add 90 if it points left,\n"
			"                                               180 if down, 270 if right\n"
			"  One side lacks the white border, and the     offset: move the picture towards the\n"
			"  opposite side has a band of noise or black   band, by the band's width\n"
			"  The card is cut off, or does not fill the    size: that of the glass; or the\n"
			"  glass                                        controller is another one\n"
			"  The ramps have stripes or wrong colours      a data wire: run 'ili-cli doctor'\n"
			"\nExamples:\n"
			"  ili-cli testcard\n",
		.run = run_operation,
	},
	{ 0 },
};
