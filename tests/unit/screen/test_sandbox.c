/* What the worker's sandbox refuses. Each attempt is made in a child, as there is no way back. */
#include <fcntl.h>
#include <linux/sockios.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "screen/sandbox.h"
#include "unit.h"

/* Gives the errno that the attempt ends with, or 0. */
static int outcome(long (*attempt)(void), bool sandboxed)
{
	pid_t child = fork();
	int status;

	if (child == 0) {
		if (sandboxed && (sandbox_drop_privileges(getgid(), NULL) < 0 ||
		                  sandbox_filter_system_calls(NULL) < 0))
			_exit(255);
		_exit(attempt() < 0 ? errno : 0);
	}
	assert_int_equal(waitpid(child, &status, 0), child);
	assert_true(WIFEXITED(status));
	return WEXITSTATUS(status);
}

static long open_a_file(void)
{
	return open("/dev/null", O_RDONLY);
}

static long start_a_process(void)
{
	return syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
}

static long send_a_signal(void)
{
	return kill(0, 0);
}

static long make_a_network_socket(void)
{
	return socket(AF_INET, SOCK_DGRAM, 0);
}

static long make_a_socket_for_d_bus(void)
{
	return socket(AF_UNIX, SOCK_STREAM, 0);
}

static long make_a_socket_for_tftd(void)
{
	return socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
}

static long set_a_timeout(void)
{
	return setsockopt((int)make_a_socket_for_tftd(), SOL_SOCKET, SO_RCVTIMEO,
	                  &(struct timeval){ .tv_sec = 1 }, sizeof(struct timeval));
}

static long set_another_option(void)
{
	return setsockopt((int)make_a_socket_for_tftd(), SOL_SOCKET, SO_PASSCRED, &(int){ 1 },
	                  sizeof(int));
}

static long count_unread_bytes(void)
{
	return ioctl((int)make_a_socket_for_tftd(), SIOCOUTQ, &(int){ 0 });
}

static long make_another_ioctl(void)
{
	return ioctl((int)make_a_socket_for_tftd(), FIONBIO, &(int){ 0 });
}

static long map_code(void)
{
	void *page = mmap(NULL, 1, PROT_READ | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	return page == MAP_FAILED ? -1 : 0;
}

static long allow_tracing(void)
{
	return prctl(PR_SET_DUMPABLE, 1);
}

TEST(what_any_process_may_do_is_refused)
{
	long (*const attempts[])(void) = {
		open_a_file,   start_a_process,       send_a_signal,
		map_code,      make_a_network_socket, make_a_socket_for_d_bus,
		allow_tracing, set_another_option,    make_another_ioctl,
	};

	for (size_t i = 0; i < ARRAY_SIZE(attempts); i++) {
		assert_int_equal(outcome(attempts[i], false), 0);
		assert_int_equal(outcome(attempts[i], true), EPERM);
	}
}

TEST(tftd_can_be_found_again)
{
	assert_int_equal(outcome(make_a_socket_for_tftd, true), 0);
	assert_int_equal(outcome(set_a_timeout, true), 0);
	assert_int_equal(outcome(count_unread_bytes, true), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(what_any_process_may_do_is_refused),
		cmocka_unit_test(tftd_can_be_found_again),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
