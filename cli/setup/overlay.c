#include "overlay.h"

#include <ctype.h>
#include <fnmatch.h>
#include <limits.h>
#include <string.h>

#include "import/drivers.h"

#define SPI_PLACE "spi[0-9]-[0-9]"

static void copy_lower(char target[BOOT_WORD_SIZE], const char *text, size_t length)
{
	for (size_t i = 0; i < length; i++)
		target[i] = tolower((unsigned char)text[i]);
	target[length] = '\0';
}

bool parameter_next(const char **list, struct parameter *parameter)
{
	const char *text = *list + strspn(*list, ",");
	size_t length = strcspn(text, ",");
	size_t name_length = strcspn(text, ",=");

	*parameter = (struct parameter){ .has_value = name_length < length };
	copy_lower(parameter->name, text, name_length);
	if (parameter->has_value)
		memcpy(parameter->value, text + name_length + 1, length - name_length - 1);
	*list = text + length;
	return length > 0;
}

int parameter_number(const struct parameter *parameter, int *value, struct error *error)
{
	static const struct {
		const char *word;
		int value;
	} words[] = { { "", 1 },     { "y", 1 },     { "yes", 1 },  { "on", 1 },
		      { "true", 1 }, { "down", 1 },  { "n", 0 },    { "no", 0 },
		      { "off", 0 },  { "false", 0 }, { "none", 0 }, { "up", 2 } };
	long long number;
	char *rest;

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (strcasecmp(parameter->value, words[i].word) == 0) {
			*value = words[i].value;
			return 0;
		}
	}
	number = strtoll(parameter->value, &rest, 0);
	if (*rest || number < 0 || number > INT_MAX)
		return error_set(error, -EINVAL, "%s=%s is not a number that the firmware reads",
		                 parameter->name, parameter->value);
	*value = (int)number;
	return 0;
}

bool parameter_is_for_display(const char *name)
{
	static const char pattern[] =
		"@(" SPI_PLACE "|speed|cpha|cpol|cs|write-only|startbyte|txbuflen|fps|debug|drm|"
		"compatible|width*|height*|*width|[xy]-offset|128x128|green|rotat[ei]*|bgr|gamma|"
		"clock-frequency|format|*-porch|dc[-_]*|reset*|led_pin|ledgpio|backlight*|"
		"touch*|penirq*|interrupt|addr|swapxy|inv*[xy]|size[xy]|[xyp]m@(in|ax)|xohms|"
		"keep_vref_on)";

	return fnmatch(pattern, name, FNM_EXTMATCH) == 0 || driver_find(name) ||
	       fbtft_module_find(name);
}

/* A later value replaces an earlier one. */
static void add_parameters(struct overlay *overlay, const struct directive *directive,
                           const char *list)
{
	struct parameter parameter;

	while (parameter_next(&list, &parameter)) {
		int i = 0;

		if (directive != overlay->directive && !parameter_is_for_display(parameter.name))
			continue;
		while (i < overlay->count &&
		       strcmp(overlay->parameters[i].name, parameter.name) != 0)
			i++;
		if (i == OVERLAY_MAX_PARAMETERS)
			continue;
		parameter.directive = directive;
		overlay->parameters[i] = parameter;
		overlay->count = MAX(overlay->count, i + 1);
	}
}

static void cut_suffix(char *name, const char *suffix)
{
	size_t length = strlen(name);

	if (length > strlen(suffix) && strcmp(name + length - strlen(suffix), suffix) == 0)
		name[length - strlen(suffix)] = '\0';
}

bool overlay_next(const struct boot_config *config, struct overlay *overlay)
{
	const struct directive *directive = overlay->end ?: config->directives;
	const struct directive *end =
		config->count ? config->directives + config->count : directive;
	size_t length;

	while (directive < end && !directive_is(directive, "dtoverlay"))
		directive++;
	if (directive == end)
		return false;

	overlay->directive = directive;
	overlay->count = 0;
	length = strcspn(directive->value, ",:");
	copy_lower(overlay->name, directive->value, length);
	cut_suffix(overlay->name, ".dtbo");
	cut_suffix(overlay->name, ".dtb");
	cut_suffix(overlay->name, "-overlay");
	add_parameters(overlay, directive, directive->value + length + !!directive->value[length]);

	for (directive++; directive < end && !directive_is(directive, "dtoverlay"); directive++)
		if (directive_is(directive, "dtparam") &&
		    directive->is_certain >= overlay->directive->is_certain)
			add_parameters(overlay, directive, directive->value);
	overlay->end = directive;
	return true;
}

struct parameter *overlay_take(struct overlay *overlay, const char *name)
{
	for (int i = 0; name && i < overlay->count; i++) {
		if (strcmp(overlay->parameters[i].name, name) == 0) {
			overlay->parameters[i].is_taken = true;
			return &overlay->parameters[i];
		}
	}
	return NULL;
}

int overlay_number(struct overlay *overlay, const char *name, int min, int max, int *value,
                   struct error *error)
{
	const struct parameter *parameter = overlay_take(overlay, name);
	int number = 0;
	int r;

	if (!parameter)
		return 0;
	r = parameter_number(parameter, &number, error);
	if (r == 0 && (number < min || number > max))
		r = error_set(error, -ERANGE, "%s=%s is not from %d to %d", name, parameter->value,
		              min, max);
	if (r < 0)
		return error_wrap(error, r, "%s:%d: ", parameter->directive->file->path,
		                  parameter->directive->number);
	*value = number;
	return 0;
}

bool overlay_flag(struct overlay *overlay, const char *name)
{
	int value = 0;

	overlay_number(overlay, name, 0, INT_MAX, &value, NULL);
	return value;
}

void overlay_spi_device(struct overlay *overlay, char device[BOOT_WORD_SIZE])
{
	int select = strcmp(overlay->name, "ads7846") == 0;
	int bus = 0;

	overlay_number(overlay, "cs", 0, 2, &select, NULL);
	for (int i = 0; i < overlay->count; i++) {
		struct parameter *parameter = &overlay->parameters[i];

		if (fnmatch(SPI_PLACE, parameter->name, 0) == 0) {
			bus = parameter->name[strlen("spi")] - '0';
			select = parameter->name[strlen("spi0-")] - '0';
			parameter->is_taken = true;
		}
	}
	snprintf(device, BOOT_WORD_SIZE, "/dev/spidev%d.%d", bus, select);
}
