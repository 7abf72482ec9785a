/*
 * Usage: qemu-ARCH -plugin libcount.so,tallies=PATH,from=OFFSET,to=OFFSET PROGRAM
 *
 * Counts every instruction that a program executes under qemu-user. The offsets, in bytes from the
 * start of the program's code, enclose its own functions. PATH is a file of zeros that receives a
 * struct tally for each four bytes of them, and may be read while the program runs.
 */
#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

#include "macros.h"

/* The part of QEMU's plugin interface that is used here. Debian 12 packages no header for it. */
struct qemu_plugin_tb;
uint64_t qemu_plugin_start_code(void);
uint64_t qemu_plugin_tb_vaddr(const struct qemu_plugin_tb *block);
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *block);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id,
                                           void (*translated)(uint64_t, struct qemu_plugin_tb *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct qemu_plugin_tb *block,
                                          void (*executed)(unsigned int, void *), int flags,
                                          void *data);
void qemu_plugin_scoreboard_new(void) __attribute__((weak));
int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv);

#define THREADS_MAX 256

struct tally {
	uint64_t own;     /* instructions of the block that starts here */
	uint64_t library; /* instructions outside the program, until it is entered again */
};

struct block {
	struct tally *tally; /* NULL outside the program */
	size_t instructions;
};

int qemu_plugin_version;

static struct tally *tallies;
static uint64_t from, to;

/* For each thread, the last block of the program's own. A cache line each keeps them apart. */
static struct {
	struct tally *tally;
} __attribute__((aligned(64))) callers[THREADS_MAX];

/* QEMU 9 brought scoreboards, and refuses the version that earlier releases require. */
__attribute__((constructor)) static void choose_version(void)
{
	qemu_plugin_version = qemu_plugin_scoreboard_new ? 2 : 1;
}

static void count_block(unsigned int thread, void *data)
{
	const struct block *block = data;
	struct tally **caller = &callers[thread % THREADS_MAX].tally;

	if (block->tally) {
		*caller = block->tally;
		__atomic_fetch_add(&block->tally->own, block->instructions, __ATOMIC_RELAXED);
	} else if (*caller) {
		__atomic_fetch_add(&(*caller)->library, block->instructions, __ATOMIC_RELAXED);
	}
}

static void watch_block(UNUSED uint64_t id, struct qemu_plugin_tb *translated)
{
	uint64_t offset = qemu_plugin_tb_vaddr(translated) - qemu_plugin_start_code();
	struct block *block = malloc(sizeof(*block));

	if (!block)
		abort();
	*block = (struct block){
		.tally = offset >= from && offset < to ? &tallies[(offset - from) / 4] : NULL,
		.instructions = qemu_plugin_tb_n_insns(translated),
	};
	qemu_plugin_register_vcpu_tb_exec_cb(translated, count_block, 0, block);
}

int qemu_plugin_install(uint64_t id, UNUSED const void *info, int argc, char **argv)
{
	if (argc != 3)
		return -1;

	AUTO_CLOSE int fd = open(argv[0] + strlen("tallies="), O_RDWR | O_CLOEXEC);

	from = strtoull(argv[1] + strlen("from="), NULL, 10);
	to = strtoull(argv[2] + strlen("to="), NULL, 10);
	tallies = mmap(NULL, (to - from + 3) / 4 * sizeof(*tallies), PROT_READ | PROT_WRITE,
	               MAP_SHARED, fd, 0);
	if (tallies == MAP_FAILED)
		return -1;
	qemu_plugin_register_vcpu_tb_trans_cb(id, watch_block);
	return 0;
}
