/* The order of the steps, the way up, and the test card that ends them. */
#include <string.h>

#include "adjust.h"

/* ---- Chips that give themselves away ---- */

static bool ignores_color_order(const struct controller *chip)
{
	return chip->has_panel_drive;
}

static bool ignores_mirror(const struct controller *chip)
{
	return chip->mirroring == MIRRORS_BY_FLIP_BITS;
}

/* The one known chip that has this trait and the memory that was found, or else NULL. */
static const struct controller *find_suspect(const struct adjust *adjust,
                                             bool (*has_trait)(const struct controller *))
{
	const struct controller *match = NULL;
	const struct controller *chip;

	for (size_t i = 0; !adjust_knows_chip(adjust) && (chip = controller_at(i)); i++) {
		if (!has_trait(chip) ||
		    !controller_has_memory(chip, adjust->config->module.panel.memory))
			continue;
		if (match)
			return NULL;
		match = chip;
	}
	return match;
}

/*
 * A chip that ignores the colour order needs its maker's commands. If just one known chip with
 * this memory does so, that identifies it, and with the owner's consent the steps start again.
 */
static int offer_chip(struct adjust *adjust)
{
	const struct controller *match = find_suspect(adjust, ignores_color_order);
	AUTO_FREE char *question = NULL;
	int answer;

	if (!match)
		return ADJUST_WRONG_CHIP;
	question = text_format(
		"The chip ignores the colour order, which at this size only the %s does. Use its settings?",
		match->name);
	answer = ASK(adjust, question, "Yes", "No: I may have given a wrong answer, so ask again");
	if (answer < 0)
		return answer;
	adjust_start_over(adjust, answer == 0 ? match->key : UNKNOWN_CHIP);
	return ADJUST_START_AGAIN;
}

/* ---- The way up ---- */

/* An arrow, and under it a word whose every letter shows whether it is mirrored. */
static int show_arrow(struct adjust *adjust)
{
	struct lcd_text_style style = {
		.size = sizeof(style),
		.color = LCD_RGB(255, 255, 0),
		.align = LCD_ALIGN_CENTER,
	};
	struct lcd_canvas *canvas;
	int x, y, unit;
	int r = TRIAL_START(adjust, NULL);

	if (r < 0)
		return r;
	canvas = lcd_get_canvas(adjust->trial.lcd);
	x = canvas->width / 2;
	y = canvas->height / 2;
	unit = MIN(canvas->width, canvas->height) / 10;
	style.scale = MAX(unit / 4, 1);
	lcd_fill(canvas, 0);
	lcd_fill_triangle(canvas,
	                  (struct lcd_point[]){ { x, y - 4 * unit },
	                                        { x - 2 * unit, y - 3 * unit / 2 },
	                                        { x + 2 * unit, y - 3 * unit / 2 } },
	                  UINT16_MAX);
	lcd_fill_rect(canvas, (struct lcd_rect){ x - unit / 2, y - 2 * unit, unit + 1, 3 * unit },
	              UINT16_MAX);
	lcd_draw_text(canvas, x, y + 3 * unit / 2, "FLIP", &style, NULL);
	return trial_show(adjust);
}

/* Gives 1 if the picture is mirrored. */
static int ask_if_mirrored(struct adjust *adjust)
{
	int r = show_arrow(adjust);

	return r < 0 ? r
	             : ASK(adjust, "Can you read the word FLIP? Turn the screen if you need to.",
	                   "Yes, it reads normally", "It is backwards, as in a mirror");
}

/* Gives 1 if the picture is mirrored with this value of panel.mirror. */
static int ask_with_mirror(struct adjust *adjust, bool mirror)
{
	draft_set(&adjust->draft, "panel.mirror", mirror ? "yes" : "no");
	return ask_if_mirrored(adjust);
}

/*
 * Two chips ignore the standard mirror bits. The RM68140 is tried first, as that takes only one
 * more command, while an ILI9481's settings would change another chip's voltages.
 */
static int identify_by_mirror(struct adjust *adjust)
{
	int before, after;
	int answer = ASK(
		adjust,
		"The chip ignores the mirror setting, so it is an RM68140 or an ILI9481. Use its settings, once two more answers have told which?",
		"Yes", "No: I may have given a wrong answer, so ask again");

	if (answer > 0)
		adjust_start_over(adjust, UNKNOWN_CHIP);
	if (answer != 0)
		return answer < 0 ? answer : ADJUST_START_AGAIN;
	draft_set(&adjust->draft, "panel.controller", "rm68140");
	before = ask_with_mirror(adjust, false);
	after = before < 0 ? before : ask_with_mirror(adjust, true);
	if (after < 0)
		return after;
	adjust_start_over(adjust, after == before ? "ili9481" : "rm68140");
	return ADJUST_START_AGAIN;
}

static int adjust_orientation(struct adjust *adjust)
{
	const struct panel_settings *panel = &adjust->config->module.panel;
	int is_mirrored = ask_if_mirrored(adjust);
	bool needs_mirror = panel->mirror != (is_mirrored == 1);
	int turns;

	if (is_mirrored >= 0 && find_suspect(adjust, ignores_mirror)) {
		int before = is_mirrored;

		say("Once more, the other way round.");
		is_mirrored = ask_with_mirror(adjust, !panel->mirror);
		if (is_mirrored == before)
			return identify_by_mirror(adjust);
	}
	if (is_mirrored < 0)
		return is_mirrored;
	turns = ASK(adjust, "Hold the screen the way you will use it. Where does the arrow point?",
	            "Up", "Right", "Down", "Left");
	if (turns < 0)
		return turns;

	/* On a glass that needs panel.mirror, a larger rotation turns the picture anticlockwise. */
	draft_set(&adjust->draft, "panel.rotation", "%d",
	          (panel->rotation + (needs_mirror ? turns : 4 - turns) * 90) % 360);
	draft_set(&adjust->draft, "panel.mirror", needs_mirror ? "yes" : "no");
	return adjust_resolve(adjust);
}

/* ---- The test card ---- */

enum verdict {
	VERDICT_RIGHT,
	VERDICT_NO_PICTURE,
	VERDICT_COLORS,
	VERDICT_EDGES,
	VERDICT_ORIENTATION,
	VERDICT_SPECKS,
};

static int judge_test_card(struct adjust *adjust)
{
	const struct command *command = draw_commands;
	struct cli cli = { .socket_path = adjust->trial.socket_path };
	int r = TRIAL_START(adjust, NULL);

	if (r < 0)
		return r;
	while (strcmp(command->name, "testcard") != 0)
		command++;
	cli.command = command;
	cli.lcd = adjust->trial.lcd;
	if (command->run(&cli, 1, (char *[]){ "testcard", NULL }) != EXIT_SUCCESS)
		return error_set(&adjust->error, -EIO, "cannot show the test card");
	return ASK(
		adjust, "The screen shows the test card. Which is the first of these that is true?",
		"All is right: the colours match their names, the arrow points up, and the white border is whole",
		"There is no test card, or it is garbled",
		"The bar called RED is not red, or the background is not black",
		"A side of the border is missing, or the card does not fill the screen",
		"The card is turned or mirrored", "There are specks or stripes");
}

/* ---- All steps ---- */

static int run_every_step(struct adjust *adjust)
{
	int r = adjust_resolve(adjust);

	if (r == 0)
		r = adjust_first_picture(adjust);
	if (r == 0)
		r = adjust_glass(adjust, false);
	if (r == 0 && adjust->ignores_color_order)
		r = offer_chip(adjust);
	if (r == 0)
		r = adjust_orientation(adjust);
	return r == 0 ? adjust_clock(adjust, false) : r;
}

static int correct(struct adjust *adjust, enum verdict verdict)
{
	int r;

	switch (verdict) {
	case VERDICT_COLORS:
		r = adjust_colors(adjust);
		return r == 0 && adjust->ignores_color_order ? offer_chip(adjust) : r;
	case VERDICT_EDGES:
		return adjust_glass(adjust, true);
	case VERDICT_ORIENTATION:
		return adjust_orientation(adjust);
	case VERDICT_SPECKS:
		return adjust_clock(adjust, true);
	default:
		return ADJUST_START_AGAIN;
	}
}

int adjust_run(struct adjust *adjust)
{
	int r = adjust_identify_chip(adjust);

	/* Settings that describe the panel may be nearly right, so the test card comes first. */
	while (r >= 0) {
		if (r == ADJUST_WRONG_CHIP) {
			say(adjust_knows_chip(adjust)
			            ? "The answers do not fit this chip, so it is now treated as unknown."
			            : "The answers do not fit together, so the questions start again.");
			adjust_start_over(adjust, UNKNOWN_CHIP);
		}
		if (r > 0) {
			r = run_every_step(adjust);
			continue;
		}
		r = judge_test_card(adjust);
		if (r == VERDICT_RIGHT)
			return 0;
		if (r > 0)
			r = correct(adjust, r);
	}
	return r;
}
