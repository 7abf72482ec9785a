#include "sandbox.h"

#include <asm/socket.h>
#include <grp.h>
#include <linux/capability.h>
#include <linux/sockios.h>
#include <seccomp.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#define NOBODY 65534

/* SO_RCVTIMEO is one of these. With a 64-bit time_t, a 32-bit C library tries both. */
static const int timeout_options[] = { SO_RCVTIMEO_OLD, SO_RCVTIMEO_NEW };

/* libseccomp leaves out the names that an architecture does not have. */
/* clang-format off */
static const int allowed_calls[] = {
	/* Descriptors that are open already */
	SCMP_SYS(read), SCMP_SYS(write), SCMP_SYS(writev), SCMP_SYS(close), SCMP_SYS(shutdown),
	SCMP_SYS(recv), SCMP_SYS(recvfrom), SCMP_SYS(recvmsg),
	SCMP_SYS(send), SCMP_SYS(sendto), SCMP_SYS(sendmsg),
	/* Finding tftd again, and checking its canvas */
	SCMP_SYS(connect), SCMP_SYS(epoll_ctl), SCMP_SYS(getpid),
	SCMP_SYS(fstat), SCMP_SYS(fstat64), SCMP_SYS(newfstatat), SCMP_SYS(fstatat64), SCMP_SYS(statx),
	/* Waiting */
	SCMP_SYS(poll), SCMP_SYS(ppoll), SCMP_SYS(ppoll_time64), SCMP_SYS(restart_syscall),
	SCMP_SYS(futex), SCMP_SYS(futex_time64),
	SCMP_SYS(clock_gettime), SCMP_SYS(clock_gettime64),
	SCMP_SYS(clock_nanosleep), SCMP_SYS(clock_nanosleep_time64),
	SCMP_SYS(timerfd_settime), SCMP_SYS(timerfd_settime64),
	/* Memory, signals and the end */
	SCMP_SYS(brk), SCMP_SYS(munmap), SCMP_SYS(madvise),
	SCMP_SYS(rt_sigprocmask), SCMP_SYS(rt_sigreturn), SCMP_SYS(sigreturn), SCMP_SYS(sigaltstack),
	SCMP_SYS(exit), SCMP_SYS(exit_group),
};
/* clang-format on */

/* These are allowed except for making memory executable. */
static const int mapping_calls[] = { SCMP_SYS(mmap), SCMP_SYS(mmap2), SCMP_SYS(mprotect) };

DEFINE_CLEANUP(scmp_filter_ctx, seccomp_release)

static int leave_root(gid_t group)
{
	/* The loop ends at the first capability that the kernel does not know. */
	for (int capability = 0; prctl(PR_CAPBSET_DROP, capability) == 0; capability++)
		continue;
	if (setgroups(0, NULL) < 0 || setresgid(group, group, group) < 0)
		return -1;
	return setresuid(NOBODY, NOBODY, NOBODY);
}

int sandbox_drop_privileges(gid_t group, struct error *error)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = { 0 };

	/* A process that is not dumpable cannot be traced by the others of its user. */
	if ((geteuid() == 0 && leave_root(group) < 0) || syscall(SYS_capset, &header, none) < 0 ||
	    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) < 0 || prctl(PR_SET_DUMPABLE, 0) < 0)
		return error_set(error, negative_errno(), "cannot give up privileges: %m");
	return 0;
}

static int add_rules(scmp_filter_ctx filter)
{
	const int type_mask = ~(SOCK_CLOEXEC | SOCK_NONBLOCK);
	int r = seccomp_rule_add(filter, SCMP_ACT_ALLOW, SCMP_SYS(socket), 2,
	                         SCMP_A0_32(SCMP_CMP_EQ, AF_UNIX),
	                         SCMP_A1_32(SCMP_CMP_MASKED_EQ, type_mask, SOCK_SEQPACKET));

	/* liblcd needs these two to notice that a new tftd does not answer. */
	if (r == 0)
		r = seccomp_rule_add(filter, SCMP_ACT_ALLOW, SCMP_SYS(ioctl), 1,
		                     SCMP_A1_32(SCMP_CMP_EQ, SIOCOUTQ));
	for (size_t i = 0; i < ARRAY_SIZE(timeout_options) && r == 0; i++)
		r = seccomp_rule_add(filter, SCMP_ACT_ALLOW, SCMP_SYS(setsockopt), 2,
		                     SCMP_A1_32(SCMP_CMP_EQ, SOL_SOCKET),
		                     SCMP_A2_32(SCMP_CMP_EQ, timeout_options[i]));

	for (size_t i = 0; i < ARRAY_SIZE(allowed_calls) && r == 0; i++)
		r = seccomp_rule_add(filter, SCMP_ACT_ALLOW, allowed_calls[i], 0);
	for (size_t i = 0; i < ARRAY_SIZE(mapping_calls) && r == 0; i++)
		r = seccomp_rule_add(filter, SCMP_ACT_ALLOW, mapping_calls[i], 1,
		                     SCMP_A2_32(SCMP_CMP_MASKED_EQ, PROT_EXEC, 0));
	return r;
}

int sandbox_filter_system_calls(struct error *error)
{
	CLEANUP(seccomp_release) scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(EPERM));
	int r = filter ? add_rules(filter) : -ENOMEM;

	if (r == 0)
		r = seccomp_attr_set(filter, SCMP_FLTATR_CTL_TSYNC, 1);
	if (r == 0)
		r = seccomp_load(filter);
	if (r < 0)
		return error_set(
			error, r,
			"cannot enter the sandbox (%s); the kernel needs CONFIG_SECCOMP_FILTER, or use 'ili-cli mirror'",
			strerror(-r));
	return 0;
}
