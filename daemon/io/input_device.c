#include "input_device.h"

#include <fcntl.h>
#include <glob.h>
#include <inttypes.h>
#include <string.h>
#include <sys/ioctl.h>

#include "fd_store.h"
#include "linux.h"
#include "log.h"
#include "service.h"
#include "str.h"

#define STORED_PREFIX "input-"
#define INHERITED_MAX 4

struct input_device {
	int fd;
	char stored_name[sizeof(STORED_PREFIX "12345678")]; /* empty in an unused slot */
	char node[32];
};

static struct input_device inherited[INHERITED_MAX];

/* ---- The last run's devices ---- */

/* A step of the FNV-1a hash. */
static uint32_t mix(uint32_t hash, uint32_t value)
{
	return (hash ^ value) * 16777619;
}

/* uinput cannot be asked what a device is like, so its name in the store holds a hash of that. */
static struct input_device named_after(const struct input_description *description)
{
	struct input_device device = { .fd = -1 };
	uint32_t hash = mix(2166136261, description->number);

	for (size_t i = 0; i < description->key_count; i++)
		hash = mix(hash, description->keys[i]);
	for (size_t i = 0; i < description->axis_count; i++)
		hash = mix(mix(hash, description->axes[i].code), description->axes[i].maximum);
	snprintf(device.stored_name, sizeof(device.stored_name), STORED_PREFIX "%08" PRIx32, hash);
	return device;
}

static struct input_device *find_inherited(const char *stored_name)
{
	for (size_t i = 0; i < INHERITED_MAX; i++)
		if (strcmp(inherited[i].stored_name, stored_name) == 0)
			return &inherited[i];
	return NULL;
}

bool input_device_inherit(const char *stored_name, int fd)
{
	struct input_device *slot = find_inherited("");

	if (!slot || !starts_with(stored_name, STORED_PREFIX))
		return false;
	slot->fd = fd;
	snprintf(slot->stored_name, sizeof(slot->stored_name), "%s", stored_name);
	return true;
}

bool input_device_is_inherited(const struct input_description *description)
{
	struct input_device wanted = named_after(description);

	return find_inherited(wanted.stored_name) != NULL;
}

static void remove_device(struct input_device *device)
{
	ioctl(device->fd, UI_DEV_DESTROY);
	close(device->fd);
	fd_store_remove(device->stored_name);
	*device->stored_name = '\0';
}

void input_device_drop_inherited(void)
{
	for (size_t i = 0; i < INHERITED_MAX; i++)
		if (*inherited[i].stored_name)
			remove_device(&inherited[i]);
}

/* ---- This run's ---- */

static bool set_abilities(int fd, const struct input_description *description)
{
	bool ok = ioctl(fd, UI_SET_EVBIT, EV_KEY) == 0 &&
	          (!description->axis_count || ioctl(fd, UI_SET_EVBIT, EV_ABS) == 0) &&
	          (!description->repeats || ioctl(fd, UI_SET_EVBIT, EV_REP) == 0) &&
	          (!description->direct || ioctl(fd, UI_SET_PROPBIT, INPUT_PROP_DIRECT) == 0);

	for (size_t i = 0; i < description->key_count && ok; i++)
		ok = ioctl(fd, UI_SET_KEYBIT, description->keys[i]) == 0;
	for (size_t i = 0; i < description->axis_count && ok; i++) {
		struct uinput_abs_setup axis = { .code = description->axes[i].code,
			                         .absinfo.maximum = description->axes[i].maximum };

		ok = ioctl(fd, UI_ABS_SETUP, &axis) == 0;
	}
	return ok;
}

/* Compositors tell one panel's device from another's by the name, and udev by the phys. */
static bool set_identity(int fd, const struct input_description *description)
{
	const char *instance = strchr(service_unit(), '@');
	struct uinput_setup setup = { .id.bustype = BUS_VIRTUAL };
	char phys[sizeof(struct instance)];

	snprintf(setup.name, sizeof(setup.name), "%s%s%s", description->name, instance ? " " : "",
	         instance ? instance + 1 : "");
	snprintf(phys, sizeof(phys), "%s/input%d", service_unit(), description->number);
	return ioctl(fd, UI_SET_PHYS, phys) == 0 && ioctl(fd, UI_DEV_SETUP, &setup) == 0;
}

/* Returns the new device's descriptor. */
static int make_device(const char *path, const struct input_description *description,
                       const char *cure, struct error *error)
{
	AUTO_CLOSE int fd = open(path, O_RDWR | O_CLOEXEC);

	if (fd < 0)
		return explain_open_failure(path, negative_errno(), cure, error);
	if (!set_abilities(fd, description) || !set_identity(fd, description) ||
	    ioctl(fd, UI_DEV_CREATE) < 0)
		return error_set(error, negative_errno(), "%s refused to make \"%s\": %m", path,
		                 description->name);
	return TAKE_FD(fd);
}

static void find_node(struct input_device *device)
{
	char name[32] = "", pattern[96];
	glob_t found = { 0 };

	if (ioctl(device->fd, UI_GET_SYSNAME(sizeof(name) - 1), name) < 0)
		return;
	snprintf(pattern, sizeof(pattern), "/sys/devices/virtual/input/%s/event*", name);
	if (glob(pattern, 0, NULL, &found) == 0)
		snprintf(device->node, sizeof(device->node), "/dev/input/%s",
		         basename(found.gl_pathv[0]));
	globfree(&found);
}

int input_device_open(const char *path, const struct input_description *description,
                      const char *cure, struct input_device **device, struct error *error)
{
	AUTO_FREE struct input_device *opened = malloc(sizeof(*opened));
	struct input_device *kept;

	if (!opened)
		return error_no_memory(error);
	*opened = named_after(description);
	kept = find_inherited(opened->stored_name);
	opened->fd = kept ? kept->fd : make_device(path, description, cure, error);
	if (opened->fd < 0)
		return opened->fd;

	if (kept) {
		*kept->stored_name = '\0';
		for (size_t i = 0; i < description->key_count; i++)
			input_device_emit(opened, EV_KEY, description->keys[i], 0);
		input_device_emit(opened, EV_SYN, SYN_REPORT, 0);
	} else {
		fd_store_put(opened->stored_name, opened->fd);
	}
	find_node(opened);
	*device = TAKE(opened);
	return 0;
}

void input_device_close(struct input_device *device)
{
	if (device)
		close(device->fd);
	free(device);
}

void input_device_destroy(struct input_device *device)
{
	if (device)
		remove_device(device);
	free(device);
}

void input_device_emit(struct input_device *device, int type, int code, int value)
{
	struct input_event event = { .type = type, .code = code, .value = value };

	if (write(device->fd, &event, sizeof(event)) < 0)
		log_debug("an input event is lost: %m");
}

const char *input_device_node(const struct input_device *device)
{
	return *device->node ? device->node : NULL;
}
