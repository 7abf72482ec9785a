/* The PWM of a GPIO is found among the chips that each Pi and kernel shows in sysfs. */
#include <ftw.h>
#include <sys/stat.h>

#include "io/pwm.h"
#include "rig.h"

static int remove_file(const char *path, UNUSED const struct stat *status, UNUSED int kind,
                       UNUSED struct FTW *walk)
{
	return remove(path);
}

/* devices are those of pwmchip0, pwmchip1 and so on. Gives "pwmchipN/CHANNEL", or the error. */
static const char *find(const char *const *devices, int pin)
{
	static struct error result;
	char folder[32] = "/tmp/tftd-pwm-XXXXXX";
	char path[PATH_MAX];
	int channel;

	assert_non_null(mkdtemp(folder));
	for (int i = 0; devices[i]; i++) {
		char device[PATH_MAX];

		snprintf(device, sizeof(device), "%s/%s", folder, devices[i]);
		snprintf(path, sizeof(path), "%s/pwmchip%d", folder, i);
		assert_true(mkdir(device, 0700) == 0 && mkdir(path, 0700) == 0);
		snprintf(path, sizeof(path), "%s/pwmchip%d/device", folder, i);
		assert_int_equal(symlink(device, path), 0);
	}
	folder[strlen(folder)] = '/';
	if (pwm_find(folder, pin, path, &channel, &result) == 0)
		error_format(&result, "%s/%d", path + strlen(folder), channel);
	nftw(folder, remove_file, 4, FTW_DEPTH | FTW_PHYS);
	return result.message;
}

#define DEVICES(...) ((const char *const[]){ __VA_ARGS__, NULL })

TEST(the_channel_depends_on_the_pi)
{
	assert_string_equal(find(DEVICES("2020c000.pwm"), 18), "pwmchip0/0");
	assert_string_equal(find(DEVICES("fe20c800.pwm", "fe20c000.pwm"), 13), "pwmchip1/1");
	assert_string_equal(find(DEVICES("107d517a80.pwm", "1f0009c000.pwm", "1f00098000.pwm"), 18),
	                    "pwmchip2/2");
	assert_string_equal(find(DEVICES("1f00098000.pwm", "1f0009c000.pwm"), 12), "pwmchip0/0");
}

TEST(a_software_pwm_is_known_by_its_pin)
{
	assert_string_equal(find(DEVICES("pwm_gpio@4", "3f20c000.pwm", "pwm_gpio@16"), 22),
	                    "pwmchip2/0");
	assert_string_equal(find(DEVICES("3f20c000.pwm", "pwm_gpio@d"), 13), "pwmchip1/0");
}

TEST(no_other_pwm_is_taken_in_its_place)
{
	assert_non_null(strstr(find(DEVICES("1f0009c000.pwm"), 18), "dtoverlay=pwm,pin=18,func=2"));
	assert_non_null(strstr(find(DEVICES("3f20c000.pwm", "pwm_gpio@4"), 14),
	                       "dtoverlay=pwm-gpio,gpio=14"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_channel_depends_on_the_pi),
		cmocka_unit_test(a_software_pwm_is_known_by_its_pin),
		cmocka_unit_test(no_other_pwm_is_taken_in_its_place),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
