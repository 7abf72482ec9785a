#include "child.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>

#define KILLED_BY_SIGNAL 128

int child_open(struct child *child, struct error *error)
{
	struct termios modes;

	child->pty = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (child->pty < 0 || grantpt(child->pty) < 0 || unlockpt(child->pty) < 0 ||
	    tcgetattr(child->pty, &modes) < 0)
		return error_set(error, negative_errno(), "cannot open a pty: %m");
	child->tty = open(ptsname(child->pty), O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (child->tty < 0)
		return error_set(error, negative_errno(), "cannot open %s: %m",
		                 ptsname(child->pty));
	modes.c_iflag |= IUTF8;
	tcsetattr(child->pty, TCSANOW, &modes);
	return 0;
}

void child_close(struct child *child)
{
	close_cleanup(&child->tty);
	close_cleanup(&child->pty);
	child->tty = child->pty = -1;
}

void child_resize(const struct child *child, const struct winsize *size)
{
	if (child->pty >= 0)
		ioctl(child->pty, TIOCSWINSZ, size);
}

/* The program must learn about our terminal, not the user's. */
static void describe_terminal(void)
{
	setenv("TERM", "xterm-256color", 1);
	setenv("COLORTERM", "truecolor", 1);
	unsetenv("COLUMNS");
	unsetenv("LINES");
}

int child_start(struct child *child, char *const *command, struct error *error)
{
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t none;
	sigset_t all;
	int r;

	describe_terminal();
	/* Were this ignored, as a parent may leave it, the exit status would be lost. */
	signal(SIGCHLD, SIG_DFL);
	sigemptyset(&none);
	sigfillset(&all);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setsigdefault(&attributes, &all);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK |
	                                              POSIX_SPAWN_SETSIGDEF);

	/* The first terminal that a new session opens becomes its controlling terminal. */
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, ptsname(child->pty), O_RDWR, 0);
	posix_spawn_file_actions_adddup2(&files, STDIN_FILENO, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&files, STDIN_FILENO, STDERR_FILENO);

	r = posix_spawnp(&child->pid, command[0], &files, &attributes, command, environ);
	posix_spawn_file_actions_destroy(&files);
	posix_spawnattr_destroy(&attributes);
	return r ? error_set(error, -r, "cannot run \"%s\": %s", command[0], strerror(r)) : 0;
}

void child_queue(struct child *child, const char *bytes, size_t size)
{
	if (child->pty < 0 || size > sizeof(child->input) - child->input_size)
		return;
	memcpy(child->input + child->input_size, bytes, size);
	child->input_size += size;
}

void child_flush(struct child *child)
{
	ssize_t count = write(child->pty, child->input, child->input_size);

	if (count < 0)
		count = errno == EAGAIN ? 0 : (ssize_t)child->input_size;
	child->input_size -= count;
	memmove(child->input, child->input + count, child->input_size);
}

bool child_has_ended(struct child *child, int *status)
{
	int how;

	if (child->pid <= 0 || waitpid(child->pid, &how, WNOHANG) != child->pid)
		return false;
	child->pid = 0;
	*status = WIFEXITED(how) ? WEXITSTATUS(how) : KILLED_BY_SIGNAL + WTERMSIG(how);
	return true;
}
