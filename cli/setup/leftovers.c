#include "leftovers.h"

#include <glob.h>
#include <regex.h>
#include <string.h>
#include <sys/stat.h>

#include "file.h"
#include "system.h"

#define FILE_LIMIT ((size_t)1024 * 1024)

#define XORG_FILES "/{etc/X11/xorg.conf,{etc,usr/share}/X11/xorg.conf.d/*.conf}"
#define UDEV_FILES "/etc/udev/{rules.d/*.rules,hwdb.d/*.hwdb}"
#define UNITS "/{etc/systemd/system/*,lib/systemd/system/*{fbcp,con2fbmap}*}.service"
#define MODULE_LISTS "/etc/{modules,modules-load.d/*.conf}"
#define SYSTEM_SCRIPTS                                                                             \
	"rc.local,crontab,cron.d/*,init.d/*,profile,profile.d/*.sh,X11/Xsession.d/*,X11/xinit/xinitrc"
#define USER_SCRIPTS ".bash_profile,.bash_login,.bashrc,.profile,.xinitrc,.xsession,.xsessionrc"
#define DESKTOP_SCRIPTS "autostart/*.desktop,lxsession/*/autostart,labwc/autostart,wayfire.ini"
#define START_SCRIPTS                                                                              \
	"/{etc/{" SYSTEM_SCRIPTS "},var/spool/cron/crontabs/*,{root,home/*}/{" USER_SCRIPTS "},"   \
	"{etc/xdg,home/*/.config}/{" DESKTOP_SCRIPTS "}}"

/* A program's name as a whole word, such as fbcp in "/usr/local/bin/fbcp &". */
#define PROGRAM(name) "(^|[[:space:]/=;&\"'@(])" name "([[:space:];&\"')>|]|$)"
#define FBCP PROGRAM("(rpi-)?fbcp(-[a-z0-9]+)?")

#define TURNS_TOUCH                                                                                \
	"turns or calibrates touch for an earlier driver. tftd does that itself, so touch may be turned twice; remove the line, unless it is for another touchscreen"
#define STARTS_FBCP "starts fbcp, which would fight tftd for the panel or find no frame buffer; "

/* A matrix that changes nothing, or an option that is off. */
#define ONE "1(\\.0*)?,? +"
#define ZERO "0(\\.0*)?,? *"
#define HARMLESS                                                                                   \
	"(['\"=>] *|[\"'] +)" ONE ZERO ZERO ZERO ONE ZERO "(" ZERO ZERO "1(\\.0*)? *)?(['\"<]|$)|" \
	"(SwapAxes|Invert[XY])\"[[:space:]]+\"(0|off|no|false)\""

#define MOVES_CONSOLE "moves the console to an earlier driver's frame buffer; "

static const struct leftover {
	const char *files; /* a shell pattern with braces */
	const char *line; /* an extended regular expression, in which letter case does not matter */
	const char *explanation;
} leftovers[] = {
	{ .files = XORG_FILES,
	  .line = "Option[[:space:]]+\"((Transformation|Calibration)[ _]?Matrix|Calibration|SwapAxes|Invert[XY])\"",
	  .explanation = TURNS_TOUCH },
	{ .files = UDEV_FILES, .line = "LIBINPUT_CALIBRATION_MATRIX", .explanation = TURNS_TOUCH },
	{ .files = "/{etc/xdg,home/*/.config}/labwc/rc.xml",
	  .line = "<calibrationMatrix",
	  .explanation = TURNS_TOUCH },
	{ .files = START_SCRIPTS, .line = "xinput.*(Matrix|Evdev Ax)", .explanation = TURNS_TOUCH },
	{ .files = XORG_FILES,
	  .line = "Driver[[:space:]]+\"fbturbo\"",
	  .explanation =
	          "ties X11 to the fbturbo driver and one frame buffer, so X11 may fail to start or miss the panel; remove the file" },
	{ .files = START_SCRIPTS, .line = FBCP, .explanation = STARTS_FBCP "remove the line" },
	{ .files = UNITS,
	  .line = "^ExecStart.*" FBCP,
	  .explanation = STARTS_FBCP "disable the unit, and remove its file" },
	{ .files = UNITS,
	  .line = "^ExecStart.*" PROGRAM("con2fbmap"),
	  .explanation = MOVES_CONSOLE "disable the unit, and remove its file" },
	{ .files = START_SCRIPTS,
	  .line = PROGRAM("con2fbmap"),
	  .explanation = MOVES_CONSOLE "remove the line" },
	{ .files = MODULE_LISTS,
	  .line = "^(fbtft_device|flexfb)",
	  .explanation =
	          "loads an earlier display driver, which would take the SPI device; remove the line" },
};

static bool matches(const char *expression, const char *text)
{
	regex_t compiled;
	bool is_match;

	if (regcomp(&compiled, expression, REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0)
		or_exit(NULL);
	is_match = regexec(&compiled, text, 0, NULL, 0) == 0;
	regfree(&compiled);
	return is_match;
}

static void search_file(const char *path, const struct leftover *leftover,
                        leftover_handler *handler, void *data)
{
	AUTO_FREE char *text = NULL;
	struct stat status;
	int number = 0;
	size_t size;

	if (stat(path, &status) < 0 || !S_ISREG(status.st_mode) ||
	    file_read(path, FILE_LIMIT, &text, &size, NULL) < 0)
		return;
	for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
		AUTO_FREE char *message = NULL;

		number++;
		line += strspn(line, " \t");
		line[strcspn(line, "#\r")] = '\0';
		if (!*line || !matches(leftover->line, line) || matches(HARMLESS, line))
			continue;
		message = text_format("%s:%d: this %s", path, number, leftover->explanation);
		handler(message, data);
	}
}

/* The root is a path and no pattern, so each of its characters is escaped. */
static char *make_pattern(const char *root, const char *files)
{
	char *pattern = or_exit(malloc(2 * strlen(root) + strlen(files) + 1));
	char *end = pattern;

	for (; *root; root++) {
		if (*root != '/')
			*end++ = '\\';
		*end++ = *root;
	}
	stpcpy(end, files);
	return pattern;
}

void leftovers_find(const char *root, leftover_handler *handler, void *data)
{
	for (size_t i = 0; i < ARRAY_SIZE(leftovers); i++) {
		AUTO_FREE char *pattern = make_pattern(root, leftovers[i].files);
		glob_t files = { 0 };

		glob(pattern, GLOB_BRACE, NULL, &files);
		for (size_t j = 0; j < files.gl_pathc; j++)
			if (!strstr(basename(files.gl_pathv[j]), "tftd"))
				search_file(files.gl_pathv[j], &leftovers[i], handler, data);
		globfree(&files);
	}
}
