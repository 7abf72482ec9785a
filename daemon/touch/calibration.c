#include "calibration.h"

#include <ini.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "file.h"
#include "number.h"
#include "textfile.h"

/* Raise this only when a key changes its meaning, and go on reading the older versions. */
#define VERSION 1

#define SIZE_LIMIT 65536

/* ---- Reading ---- */

struct parse {
	struct calibration calibration;
	int version;
	bool has_x, has_y;
};

static bool parse_type(const char *text, enum touch_type *type)
{
	return touch_type_parse(text, type, NULL) == 0 && *type != TOUCH_NONE;
}

static bool parse_size(const char *text, struct calibration *calibration)
{
	int size[2];

	if (number_parse_list(text, "x", size, 2) < 0 || size[0] < 1 || size[1] < 1)
		return false;
	calibration->width = size[0];
	calibration->height = size[1];
	return true;
}

static bool parse_row(const char *text, double row[3])
{
	for (int i = 0; i < 3; i++) {
		char *end;

		row[i] = strtod(text, &end);
		if (end == text || !isfinite(row[i]))
			return false;
		text = end + (*end == ',');
	}
	return !*text;
}

static int on_entry(void *data, UNUSED const char *section, const char *key, const char *value)
{
	struct parse *parse = data;

	if (strcasecmp(key, "version") == 0)
		return number_parse(value, 1, INT_MAX, &parse->version) == 0;
	if (strcasecmp(key, "chip") == 0)
		return parse_type(value, &parse->calibration.type);
	if (strcasecmp(key, "size") == 0)
		return parse_size(value, &parse->calibration);
	if (strcasecmp(key, "x") == 0)
		return parse->has_x = parse_row(value, parse->calibration.map.x);
	if (strcasecmp(key, "y") == 0)
		return parse->has_y = parse_row(value, parse->calibration.map.y);

	/* A later tftd may add keys that this one can do without. */
	return true;
}

static const char *missing_key(const struct parse *parse)
{
	if (!parse->version)
		return "version";
	if (parse->calibration.type == TOUCH_NONE)
		return "chip";
	if (!parse->calibration.width)
		return "size";
	if (!parse->has_x)
		return "x";
	return parse->has_y ? NULL : "y";
}

/*
 * Takes out what a configuration may hold and inih would trip over: comments, indents and quotes.
 * No value here has a use for those characters.
 */
static void strip_decoration(char *text)
{
	bool line_start = true;

	textfile_simplify(text);
	for (const char *next = text; *next;) {
		if (strchr("#;", *next)) {
			next += strcspn(next, "\n");
		} else if (strchr(line_start ? "\"' \t" : "\"'", *next)) {
			next++;
		} else {
			line_start = *next == '\n';
			*text++ = *next++;
		}
	}
	*text = '\0';
}

#define DAMAGED(why) "%s is damaged: " why "; run 'ili-cli calibrate'"

static int parse_text(const char *path, const char *text, struct calibration *calibration,
                      struct error *error)
{
	struct parse parse = { 0 };
	const struct touch_map *map = &parse.calibration.map;
	int bad_line = ini_parse_string(text, on_entry, &parse);

	if (parse.version > VERSION)
		return error_set(
			error, -EPROTONOSUPPORT,
			"%s has version %d, and this tftd reads up to %d; upgrade tftd, or move the file away and calibrate",
			path, parse.version, VERSION);
	if (bad_line)
		return error_set(error, -EBADMSG, DAMAGED("line %d makes no sense"), path,
		                 bad_line);
	if (missing_key(&parse))
		return error_set(error, -EBADMSG, DAMAGED("\"%s\" is missing"), path,
		                 missing_key(&parse));
	if (!isnormal(map->x[0] * map->y[1] - map->x[1] * map->y[0]))
		return error_set(error, -EBADMSG, DAMAGED("it maps every touch to one line"), path);
	*calibration = parse.calibration;
	return 0;
}

int calibration_load(const char *path, struct calibration *calibration, struct error *error)
{
	AUTO_FREE char *data = NULL;
	AUTO_FREE char *text = NULL;
	struct stat status;
	size_t size;
	int r;

	/* A pipe would block the daemon, and a device must not be replaced by a save. */
	if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
		return error_set(error, -EINVAL, "%s is not a file; name one in touch.calibration",
		                 path);
	r = file_read(path, SIZE_LIMIT, &data, &size, error);
	if (r < 0)
		return r;
	if (textfile_decode(data, size, &text, NULL) < 0)
		return error_set(error, -EBADMSG, DAMAGED("it is not text"), path);
	strip_decoration(text);
	return parse_text(path, text, calibration, error);
}

/* ---- Writing ---- */

static int make_folders(const char *path)
{
	char file[PATH_MAX];

	snprintf(file, sizeof(file), "%s", path);
	for (char *slash = file; (slash = strchr(slash + 1, '/'));) {
		int r;

		*slash = '\0';
		r = mkdir(file, 0755) < 0 && errno != EEXIST ? negative_errno() : 0;
		*slash = '/';
		if (r < 0)
			return r;
	}
	return 0;
}

static int keep_damaged_copy(const char *path)
{
	char copy[PATH_MAX + sizeof(".damaged")];
	AUTO_FREE char *data = NULL;
	size_t size;
	int r = file_read(path, SIZE_LIMIT, &data, &size, NULL);

	snprintf(copy, sizeof(copy), "%s.damaged", path);
	return r < 0 ? r : file_replace(copy, data, size, NULL);
}

static int write_file(const char *path, const struct calibration *calibration)
{
	const struct touch_map *map = &calibration->map;
	char text[512];
	int length = snprintf(
		text, sizeof(text),
		"# tftd's touch calibration, written by 'ili-cli calibrate'.\n"
		"# At rotation 0, a pixel's x or y is A * raw_x + B * raw_y + C.\n"
		"version = %d\nchip = %s\nsize = %dx%d\nx = %.9g %.9g %.9g\ny = %.9g %.9g %.9g\n",
		VERSION, touch_type_names[calibration->type], calibration->width,
		calibration->height, map->x[0], map->x[1], map->x[2], map->y[0], map->y[1],
		map->y[2]);
	int r = make_folders(path);

	return r < 0 ? r : file_replace(path, text, length, NULL);
}

int calibration_save(const char *path, const struct calibration *calibration, struct error *error)
{
	struct calibration old;
	int r = calibration_load(path, &old, error);

	if (r < 0 && r != -ENOENT && r != -EBADMSG)
		return r;
	r = r == -EBADMSG ? keep_damaged_copy(path) : 0;
	if (r == 0)
		r = write_file(path, calibration);
	if (r < 0)
		return error_set(
			error, r,
			"cannot save %s: %s; set touch.calibration to a place where tftd may write",
			path, strerror(-r));
	return 0;
}
