/* What is written to uinput. This ioctl() and a pipe stand in for the kernel. */
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>

#include "io/fd_store.h"
#include "touch/uinput.h"
#include "unit.h"

static struct {
	int pipe[2];
	char path[32];
	int maximum[ABS_CNT];
	int created, destroyed;
	char stored_name[64]; /* empty if systemd holds no device */
	int stored_fd;
} rig;

int ioctl(UNUSED int fd, unsigned long request, ...)
{
	va_list arguments;

	va_start(arguments, request);
	if (request == UI_ABS_SETUP) {
		const struct uinput_abs_setup *axis = va_arg(arguments, struct uinput_abs_setup *);

		rig.maximum[axis->code] = axis->absinfo.maximum;
	}
	va_end(arguments);
	rig.created += request == UI_DEV_CREATE;
	rig.destroyed += request == UI_DEV_DESTROY;
	return 0;
}

void fd_store_put(const char *name, int fd)
{
	snprintf(rig.stored_name, sizeof(rig.stored_name), "%s", name);
	rig.stored_fd = dup(fd);
}

void fd_store_remove(const char *name)
{
	assert_string_equal(name, rig.stored_name);
	*rig.stored_name = '\0';
	close(rig.stored_fd);
}

static const char *events_so_far(void)
{
	static const char *axis_names[ABS_CNT] = {
		[ABS_X] = "X",
		[ABS_Y] = "Y",
		[ABS_PRESSURE] = "PRESSURE",
		[ABS_MT_SLOT] = "SLOT",
		[ABS_MT_TRACKING_ID] = "ID",
		[ABS_MT_POSITION_X] = "X",
		[ABS_MT_POSITION_Y] = "Y",
		[ABS_MT_PRESSURE] = "PRESSURE",
	};
	static char text[1024];
	int used = 0;

	for (struct input_event event = { 0 }; read(rig.pipe[0], &event, sizeof(event)) > 0;) {
		const char *other = event.code == BTN_TOUCH ? "TOUCH" : "REPORT";

		used += snprintf(text + used, sizeof(text) - used, "%s=%d ",
		                 event.type == EV_ABS ? axis_names[event.code] : other,
		                 event.value);
	}
	text[used] = '\0';
	return text;
}

static const char *frame(struct uinput *uinput, struct contact first, struct contact second)
{
	events_so_far();
	uinput_send(uinput, &(struct contacts){ .points = { first, second } });
	return events_so_far();
}

static int set_up(UNUSED void **state)
{
	memset(&rig, 0, sizeof(rig));
	assert_int_equal(pipe2(rig.pipe, O_NONBLOCK), 0);
	snprintf(rig.path, sizeof(rig.path), "/proc/self/fd/%d", rig.pipe[1]);
	return 0;
}

TEST(two_fingers_take_slots_and_the_pointer_follows_the_older)
{
	const struct contact one = { true, 1, 2, 3 }, two = { true, 7, 8, 9 }, none = { 0 };
	struct uinput *uinput = NULL;

	assert_int_equal(uinput_create(rig.path, 320, 240, 2, &uinput, NULL), 0);
	assert_true(rig.maximum[ABS_X] == 319 && rig.maximum[ABS_MT_POSITION_X] == 319);
	assert_true(rig.maximum[ABS_Y] == 239 && rig.maximum[ABS_MT_POSITION_Y] == 239);
	assert_int_equal(rig.maximum[ABS_MT_SLOT], 1);
	assert_string_equal(frame(uinput, one, none),
	                    "SLOT=0 ID=0 X=1 Y=2 PRESSURE=3 TOUCH=1 X=1 Y=2 PRESSURE=3 REPORT=0 ");
	assert_string_equal(frame(uinput, none, two), "SLOT=0 ID=-1 SLOT=1 ID=1 X=7 Y=8 PRESSURE=9 "
	                                              "TOUCH=1 X=7 Y=8 PRESSURE=9 REPORT=0 ");
	assert_string_equal(frame(uinput, one, two),
	                    "SLOT=0 ID=2 X=1 Y=2 PRESSURE=3 SLOT=1 X=7 Y=8 PRESSURE=9 "
	                    "TOUCH=1 X=7 Y=8 PRESSURE=9 REPORT=0 ");
	assert_string_equal(frame(uinput, none, none),
	                    "SLOT=0 ID=-1 SLOT=1 ID=-1 TOUCH=0 PRESSURE=0 REPORT=0 ");
	uinput_destroy(uinput, false);
	assert_int_equal(rig.destroyed, 1);
}

static void run_once_and_restart(void)
{
	struct uinput *uinput = NULL;

	assert_int_equal(uinput_create(rig.path, 320, 240, 2, &uinput, NULL), 0);
	uinput_destroy(uinput, true);
	events_so_far();
	assert_false(input_device_inherit("picture", rig.stored_fd));
	assert_true(input_device_inherit(rig.stored_name, dup(rig.stored_fd)));
}

TEST(the_next_run_takes_the_device_over_and_lifts_every_finger)
{
	struct uinput *uinput = NULL;

	run_once_and_restart();
	assert_int_equal(uinput_create(rig.path, 320, 240, 2, &uinput, NULL), 0);
	input_device_drop_inherited();
	assert_non_null(strstr(events_so_far(), "SLOT=0 ID=-1 SLOT=1 ID=-1 TOUCH=0"));
	assert_int_equal(rig.created, 1);
	assert_int_equal(rig.destroyed, 0);
	uinput_destroy(uinput, false);
}

TEST(a_device_that_the_next_run_does_not_want_is_removed)
{
	run_once_and_restart();
	assert_true(uinput_is_inherited(320, 240, 2));
	assert_false(uinput_is_inherited(240, 320, 2));
	assert_false(uinput_is_inherited(320, 240, 1));
	input_device_drop_inherited();
	assert_int_equal(rig.destroyed, 1);
	assert_string_equal(rig.stored_name, "");
}

TEST(a_missing_node_names_the_cure)
{
	struct uinput *uinput = NULL;
	struct error error;

	assert_int_equal(uinput_create("no-such-node", 320, 240, 2, &uinput, &error), -ENOENT);
	assert_non_null(strstr(error.message, "modprobe uinput"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(two_fingers_take_slots_and_the_pointer_follows_the_older,
		                       set_up),
		cmocka_unit_test_setup(the_next_run_takes_the_device_over_and_lifts_every_finger,
		                       set_up),
		cmocka_unit_test_setup(a_device_that_the_next_run_does_not_want_is_removed, set_up),
		cmocka_unit_test(a_missing_node_names_the_cure),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
