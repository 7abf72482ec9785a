/* ili-cli image: shows a picture file, and plays it if it moves. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>

#include "canvas.h"
#include "live.h"
#include "operation.h"
#include "wait.h"

#define MICROSECONDS_A_MS 1000

DEFINE_CLEANUP(struct lcd_animation *, lcd_animation_close)

struct player {
	struct lcd *lcd;
	const struct operation *operation;
	int64_t due; /* when the next frame is to be shown, by monotonic_us() */

	/* What shows through the frames' transparent parts: the canvas before the first. */
	struct lcd_canvas backdrop;
	struct lcd_rect drawn; /* by the last frame */
};

static void player_finish(struct player *player)
{
	free(player->backdrop.pixels);
}

/* Wipes the last frame. Before the first, and after a rotation, it notes the backdrop instead. */
static void uncover(struct player *player, struct lcd_canvas *canvas)
{
	struct lcd_canvas *backdrop = &player->backdrop;
	struct lcd_rect all = canvas_bounds(canvas);

	if (backdrop->pixels && backdrop->width == all.width && backdrop->height == all.height) {
		lcd_blit(canvas, player->drawn.x, player->drawn.y, backdrop, player->drawn);
		return;
	}
	free(backdrop->pixels);
	*backdrop = canvas_allocate(all.width, all.height);
	player->drawn = (struct lcd_rect){ 0 };
	if (backdrop->pixels)
		lcd_blit(backdrop, 0, 0, canvas, all);
}

static int show_frame(struct player *player, struct lcd_animation *animation, bool is_timed)
{
	const struct operation *operation = player->operation;
	struct lcd_canvas *canvas = lcd_get_canvas(player->lcd);
	struct lcd_rect area = canvas_bounds(canvas);
	struct lcd_rect wiped;
	int r;

	if (is_timed)
		uncover(player, canvas);
	wiped = player->drawn;
	r = lcd_animation_draw(animation, canvas, operation->has_area ? operation->area : area,
	                       &operation->image, &player->drawn);
	area = lcd_unite_rects(wiped, player->drawn);
	return r < 0 ? r : lcd_present(player->lcd, &area, 1);
}

/* Returns how many frames there were, or fails as a call to liblcd does. */
static int play_through(struct player *player, int fd)
{
	CLEANUP(lcd_animation_close) struct lcd_animation *animation = NULL;
	int r = lcd_animation_open(fd, &animation);
	int milliseconds;
	int count = 0;

	while (r == 0 && (r = lcd_animation_next(animation, &milliseconds)) == 0) {
		bool is_timed = milliseconds > 0;

		player->due =
			live_wait_until(player->due) + (int64_t)milliseconds * MICROSECONDS_A_MS;
		do
			r = show_frame(player, animation, is_timed);
		while (r == -ESTALE && is_timed);
		count++;
	}
	return r == -ENODATA ? count : r;
}

static int play(struct player *player, int fd)
{
	off_t start = lseek(fd, 0, SEEK_CUR);
	int count;

	/* A large photo takes long enough for the screen to be rotated meanwhile. */
	do
		count = play_through(player, fd);
	while ((count == -ESTALE || (count > 1 && player->operation->loops)) &&
	       lseek(fd, start, SEEK_SET) >= 0);
	return count < 0 ? count : 0;
}

/* A pipe can be read only once, so one that is to loop is copied to a file. */
static int copy_to_file(const struct cli *cli, int fd, FILE **copy)
{
	char buffer[BUFSIZ];
	ssize_t total = 0;
	ssize_t count;

	*copy = tmpfile();
	if (!*copy)
		return cli_fail(cli, "cannot make a temporary file to loop from: %m");
	while ((count = TEMP_FAILURE_RETRY(read(fd, buffer, sizeof(buffer)))) > 0) {
		total += count;
		if (total > PIPED_PICTURE_MAX)
			return cli_fail(
				cli,
				"--loop takes at most %d MiB from a pipe; leave it out, or save the picture to a file",
				PIPED_PICTURE_MAX >> 20);
		if (fwrite(buffer, 1, count, *copy) != (size_t)count)
			break;
	}
	if (count != 0 || fseek(*copy, 0, SEEK_SET) < 0)
		return cli_fail(cli, "cannot copy the picture to a temporary file: %m");
	return EXIT_SUCCESS;
}

int run_image(struct cli *cli, const struct operation *operation)
{
	__attribute__((cleanup(player_finish))) struct player player = { .operation = operation };
	const char *path = operation->subject;
	AUTO_CLOSE int file = -1;
	AUTO_FCLOSE FILE *copy = NULL;
	int fd = STDIN_FILENO;
	int status = EXIT_SUCCESS;

	if (cli_connect(cli) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	wait_for_ever(cli);
	if (path) {
		fd = file = open(path, O_RDONLY | O_CLOEXEC);
		if (fd < 0)
			return cli_fail(cli, "cannot read %s: %m", path);
	}
	if (operation->loops && lseek(fd, 0, SEEK_CUR) < 0) {
		if (copy_to_file(cli, fd, &copy) != EXIT_SUCCESS)
			return EXIT_FAILURE;
		fd = fileno(copy);
	}

	if (operation->has_area) {
		struct lcd_rect seen = lcd_clip_rect(lcd_get_canvas(cli->lcd), operation->area);

		warn_of_unseen(cli, lcd_get_canvas(cli->lcd), operation, &seen, 1);
	}
	player.lcd = cli->lcd;
	if (play(&player, fd) < 0)
		status = cli_fail(cli, "%s: %s", path ?: "standard input", lcd_last_error());
	return lcd_sync(cli->lcd) < 0 ? cli_fail_lcd(cli) : status;
}
