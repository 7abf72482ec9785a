/* Usage: worker SOCKET. The screen's worker, with its kernel on standard input and its parent on
 * standard output. */
#include "screen/worker.h"

#include <unistd.h>

int main(int argc, char **argv)
{
	if (argc != 2)
		return 2;
	worker_run(STDIN_FILENO, STDOUT_FILENO, argv[1], "tftd");
}
