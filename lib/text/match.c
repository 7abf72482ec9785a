#include "match.h"

#include <errno.h>
#include <fontconfig/fontconfig.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

#include "error.h"
#include "last_error.h"
#include "lcd.h"
#include "loader.h"
#include "macros.h"

/* clang-format off */
#define FONTCONFIG_FUNCTIONS(X) \
	X(FcCharSetHasChar) X(FcConfigDestroy) X(FcConfigGetFonts) X(FcConfigSubstitute) \
	X(FcDefaultSubstitute) X(FcFontMatch) X(FcFontSetDestroy) X(FcFontSort) \
	X(FcInitLoadConfigAndFonts) X(FcNameParse) X(FcPatternAddDouble) X(FcPatternDel) \
	X(FcPatternDestroy) X(FcPatternDuplicate) X(FcPatternGetBool) X(FcPatternGetCharSet) \
	X(FcPatternGetDouble) X(FcPatternGetInteger) X(FcPatternGetString) \
	X(FcPatternGetWithBinding)
/* clang-format on */
DEFINE_LIBRARY(fontconfig, "libfontconfig.so.1", "libfontconfig1", FONTCONFIG_FUNCTIONS)

struct match {
	FcConfig *config;
	FcPattern *asked;
	FcPattern *pattern; /* the same, with the system's substitutions */
	FcPattern *best;
	FcFontSet *sorted; /* made when a character is first missing */
	int size;
};

DEFINE_CLEANUP(struct match *, match_destroy)

/* Reading the system's list of fonts is most of the cost of opening one, so open fonts share it. */
static struct {
	pthread_mutex_t lock;
	FcConfig *config;
	unsigned int users;
} shared = { .lock = PTHREAD_MUTEX_INITIALIZER };

/* The first row whose word is in a family's name gives its package, or that of a look-alike. */
static const struct {
	const char *word, *package;
} packages[] = {
	{ "cjk", "fonts-noto-cjk" },       { "noto", "fonts-noto-core" },
	{ "dejavu", "fonts-dejavu" },      { "liberation", "fonts-liberation" },
	{ "arial", "fonts-liberation" },   { "times", "fonts-liberation" },
	{ "courier", "fonts-liberation" }, { "helvetica", "fonts-urw-base35" },
	{ "roboto", "fonts-roboto" },      { "open sans", "fonts-open-sans" },
	{ "lato", "fonts-lato" },          { "fira code", "fonts-firacode" },
	{ "zen hei", "fonts-wqy-zenhei" }, { "wenquanyi", "fonts-wqy-microhei" },
	{ "unifont", "fonts-unifont" },    { "freesans", "fonts-freefont-ttf" },
};

static int not_installed(const char *family)
{
	if (!family[strspn(family, "0123456789x")])
		return error_set(
			last_error(), -ENOENT,
			"no font is named %s; 'ili-cli fonts' lists those named for a size, "
			"and sans and monospace can have any size",
			family);
	for (size_t i = 0; i < ARRAY_SIZE(packages); i++)
		if (strcasestr(family, packages[i].word))
			return error_set(last_error(), -ENOENT,
			                 "font \"%s\" is not installed; run: sudo apt install %s",
			                 family, packages[i].package);
	return error_set(
		last_error(), -ENOENT,
		"font \"%s\" is not installed; 'ili-cli fonts' and 'fc-list : family' list "
		"those that are, and 'apt search ^fonts-' the packages to install",
		family);
}

static const char *get_text(const FcPattern *pattern, const char *property, int index)
{
	FcChar8 *text;

	if (sym_FcPatternGetString(pattern, property, index, &text) != FcResultMatch)
		return NULL;
	return (const char *)text;
}

static bool get_flag(const FcPattern *pattern, const char *property)
{
	FcBool flag;

	return sym_FcPatternGetBool(pattern, property, 0, &flag) == FcResultMatch && flag;
}

/* As fontconfig compares names: blanks and letter case do not count. */
static bool same_name(const char *one, const char *other)
{
	for (;; one++, other++) {
		one += strspn(one, " ");
		other += strspn(other, " ");
		if (strncasecmp(one, other, 1) != 0)
			return false;
		if (!*one)
			return true;
	}
}

static bool has_name(const FcPattern *font, const char *property, const char *name)
{
	for (int i = 0; get_text(font, property, i); i++)
		if (same_name(get_text(font, property, i), name))
			return true;
	return false;
}

static bool is_generic(const char *family)
{
	static const char *const generic[] = { "sans",      "sans-serif", "sans serif", "serif",
		                               "monospace", "mono",       "system-ui" };

	for (size_t i = 0; i < ARRAY_SIZE(generic); i++)
		if (same_name(family, generic[i]))
			return true;
	return false;
}

/*
 * fontconfig always answers with some font. The families that were asked for, and their declared
 * equivalents, are bound strongly in the pattern; its last resorts are bound weakly.
 */
static bool best_was_asked_for(const struct match *match)
{
	FcValueBinding binding;
	FcValue value;

	for (int i = 0; sym_FcPatternGetWithBinding(match->pattern, FC_FAMILY, i, &value,
	                                            &binding) == FcResultMatch;
	     i++) {
		const char *family = (const char *)value.u.s;

		if (binding != FcValueBindingWeak && value.type == FcTypeString &&
		    (is_generic(family) || has_name(match->best, FC_FAMILY, family)))
			return true;
	}
	return false;
}

/* A name such as "DejaVu Sans Bold" is no family's, but is one font's. */
static FcPattern *find_full_name(const struct match *match, const char *name)
{
	FcFontSet *fonts = sym_FcConfigGetFonts(match->config, FcSetSystem);

	for (int i = 0; fonts && i < fonts->nfont; i++)
		if (has_name(fonts->fonts[i], FC_FULLNAME, name))
			return sym_FcPatternDuplicate(fonts->fonts[i]);
	return NULL;
}

static int find_best(struct match *match, const char *family)
{
	FcResult result;

	if (!sym_FcConfigSubstitute(match->config, match->pattern, FcMatchPattern))
		return error_no_memory(last_error());
	sym_FcDefaultSubstitute(match->pattern);
	match->best = sym_FcFontMatch(match->config, match->pattern, &result);
	if (!match->best)
		return error_set(last_error(), -ENOENT,
		                 "no fonts are installed; run: sudo apt install fonts-dejavu-core");
	if (!family || is_generic(family) || best_was_asked_for(match))
		return 0;

	sym_FcPatternDestroy(match->best);
	match->best = find_full_name(match, family);
	return match->best ? 0 : not_installed(family);
}

/* A hyphen starts the size in fontconfig's syntax, unless it is escaped as in "sans\-serif". */
static FcPattern *parse_name(const char *name)
{
	AUTO_FREE char *escaped = malloc(2 * strlen(name) + 1);
	const char *family_end = name + strcspn(name, ":");
	char *out = escaped;

	if (!escaped)
		return NULL;
	for (const char *in = name; *in; in++) {
		bool is_escaped = in > name && in[-1] == '\\';

		if (*in == '-' && !is_escaped && in < family_end && (in[1] < '0' || in[1] > '9'))
			*out++ = '\\';
		*out++ = *in;
	}
	*out = '\0';
	return sym_FcNameParse((const FcChar8 *)escaped);
}

/* A panel has no resolution to speak of, so a point is a pixel. */
static int take_size(struct match *match, const FcPattern *asked, int size)
{
	double pixels = size;

	if (!size && sym_FcPatternGetDouble(asked, FC_PIXEL_SIZE, 0, &pixels) != FcResultMatch &&
	    sym_FcPatternGetDouble(asked, FC_SIZE, 0, &pixels) != FcResultMatch)
		return 0;
	if (!(pixels >= 1 && pixels <= LCD_FONT_SIZE_MAX))
		return error_set(last_error(), -EINVAL,
		                 "a font's size must be from 1 to %d pixels, not %g",
		                 LCD_FONT_SIZE_MAX, pixels);
	match->size = (int)lround(pixels);
	sym_FcPatternDel(match->pattern, FC_PIXEL_SIZE);
	sym_FcPatternAddDouble(match->pattern, FC_PIXEL_SIZE, match->size);
	return 0;
}

static FcConfig *acquire_config(void)
{
	FcConfig *config;

	pthread_mutex_lock(&shared.lock);
	if (!shared.config)
		shared.config = sym_FcInitLoadConfigAndFonts();
	config = shared.config;
	if (config)
		shared.users++;
	pthread_mutex_unlock(&shared.lock);
	return config;
}

static void release_config(void)
{
	pthread_mutex_lock(&shared.lock);
	if (--shared.users == 0)
		sym_FcConfigDestroy(TAKE(shared.config));
	pthread_mutex_unlock(&shared.lock);
}

int match_create(const char *name, int size, struct match **match)
{
	CLEANUP(match_destroy) struct match *created = NULL;
	int r = library_load(&fontconfig);

	if (r < 0)
		return r;
	created = calloc(1, sizeof(*created));
	if (!created)
		return error_no_memory(last_error());
	created->asked = parse_name(name);
	if (!created->asked)
		return error_set(last_error(), -EINVAL,
		                 "\"%s\" is not a font's name, such as 8x16 or 'DejaVu Sans:bold'",
		                 name);
	created->config = acquire_config();
	created->pattern = sym_FcPatternDuplicate(created->asked);
	if (!created->config || !created->pattern)
		return error_no_memory(last_error());

	r = take_size(created, created->asked, size);
	if (r == 0)
		r = find_best(created, get_text(created->asked, FC_FAMILY, 0));
	if (r == 0)
		*match = TAKE(created);
	return r;
}

void match_destroy(struct match *match)
{
	if (!match)
		return;
	if (match->sorted)
		sym_FcFontSetDestroy(match->sorted);
	if (match->best)
		sym_FcPatternDestroy(match->best);
	if (match->pattern)
		sym_FcPatternDestroy(match->pattern);
	if (match->asked)
		sym_FcPatternDestroy(match->asked);
	if (match->config)
		release_config();
	free(match);
}

int match_get_size(const struct match *match)
{
	return match->size;
}

static struct match_file file_of(const FcPattern *font)
{
	const char *path = get_text(font, FC_FILE, 0);
	struct match_file file = { .path = path ? path : "" };

	sym_FcPatternGetInteger(font, FC_INDEX, 0, &file.index);
	return file;
}

struct match_file match_get_best(const struct match *match)
{
	return file_of(match->best);
}

static enum match_kind kind_of(const FcPattern *font)
{
	static const char *const last_resorts[] = { "Unifont", "FreeSans", "FreeSerif",
		                                    "FreeMono" };
	const char *family = get_text(font, FC_FAMILY, 0);

	if (get_flag(font, FC_COLOR))
		return MATCH_COLOR;
	if (!get_flag(font, FC_OUTLINE))
		return MATCH_BITMAP;
	for (size_t i = 0; i < ARRAY_SIZE(last_resorts); i++)
		if (family && strcasestr(family, last_resorts[i]))
			return MATCH_LAST_RESORT;
	return MATCH_TEXT;
}

static bool has_all(const FcPattern *font, const uint32_t *characters, size_t count)
{
	FcCharSet *set;

	if (sym_FcPatternGetCharSet(font, FC_CHARSET, 0, &set) != FcResultMatch)
		return false;
	for (size_t i = 0; i < count; i++)
		if (!sym_FcCharSetHasChar(set, characters[i]))
			return false;
	return true;
}

bool match_find_fallback(struct match *match, const uint32_t *characters, size_t count,
                         enum match_kind kind, struct match_file *file)
{
	FcResult result;

	if (!match->sorted)
		match->sorted =
			sym_FcFontSort(match->config, match->pattern, FcFalse, NULL, &result);
	for (int i = 0; match->sorted && i < match->sorted->nfont; i++) {
		const FcPattern *font = match->sorted->fonts[i];

		if (has_all(font, characters, count) && kind_of(font) == kind) {
			*file = file_of(font);
			return true;
		}
	}
	return false;
}
