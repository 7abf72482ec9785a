#include "readings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>

/* The columns of /proc/stat and /proc/net/dev. */
enum {
	CPU_IDLE = 3,
	CPU_IOWAIT = 4,
	CPU_COLUMNS = 8,
	NET_RECEIVED = 0,
	NET_SENT = 8,
	NET_COLUMNS = 9,
};

static void parse_numbers(char *text, double *numbers, int count)
{
	for (int i = 0; i < count; i++)
		numbers[i] = strtod(text, &text);
}

/* Reads the numbers from the first line that starts with label. */
static bool read_numbers(const char *path, const char *label, double *numbers, int count)
{
	FILE *file = fopen(path, "r");
	bool found = false;
	char line[512];

	if (!file)
		return false;
	while (!found && fgets(line, sizeof(line), file))
		found = strncmp(line, label, strlen(label)) == 0;
	if (found)
		parse_numbers(line + strlen(label), numbers, count);
	fclose(file);
	return found;
}

static void count_ticks(struct counters *counters)
{
	double ticks[CPU_COLUMNS] = { 0 };

	read_numbers("/proc/stat", "cpu ", ticks, CPU_COLUMNS);
	for (int i = 0; i < CPU_COLUMNS; i++)
		counters->all_ticks += ticks[i];
	counters->busy_ticks = counters->all_ticks - ticks[CPU_IDLE] - ticks[CPU_IOWAIT];
}

static void count_traffic(struct counters *counters)
{
	FILE *file = fopen("/proc/net/dev", "r");
	char line[512];

	if (!file)
		return;
	while (fgets(line, sizeof(line), file)) {
		char *colon = strchr(line, ':');
		double columns[NET_COLUMNS];

		if (!colon || strncmp(line + strspn(line, " "), "lo:", 3) == 0)
			continue;
		parse_numbers(colon + 1, columns, NET_COLUMNS);
		counters->received += columns[NET_RECEIVED];
		counters->sent += columns[NET_SENT];
	}
	fclose(file);
}

static struct usage read_memory(void)
{
	double total = 0;
	double available = 0;

	read_numbers("/proc/meminfo", "MemTotal:", &total, 1);
	read_numbers("/proc/meminfo", "MemAvailable:", &available, 1);
	return (struct usage){ .used = (total - available) * 1024, .total = total * 1024 };
}

static struct usage read_disk(void)
{
	struct statvfs disk;
	double used;

	if (statvfs("/", &disk) < 0)
		return (struct usage){ 0 };
	used = (double)(disk.f_blocks - disk.f_bfree) * disk.f_frsize;
	return (struct usage){ .used = used,
		               .total = used + (double)disk.f_bavail * disk.f_frsize };
}

/* A counter goes backwards when a network interface is removed. */
static void record_rate(struct history *history, double change, double interval)
{
	memmove(history->values, history->values + 1, (HISTORY - 1) * sizeof(double));
	history->values[HISTORY - 1] = change > 0 && interval > 0 ? change / interval : 0;
}

void readings_update(struct readings *readings)
{
	const struct counters *last = &readings->last;
	struct counters now = { 0 };

	read_numbers("/proc/uptime", "", &now.seconds, 1);
	count_ticks(&now);
	count_traffic(&now);
	record_rate(&readings->cpu, now.busy_ticks - last->busy_ticks,
	            now.all_ticks - last->all_ticks);
	record_rate(&readings->received, now.received - last->received,
	            now.seconds - last->seconds);
	record_rate(&readings->sent, now.sent - last->sent, now.seconds - last->seconds);
	readings->last = now;

	readings->uptime = now.seconds;
	readings->memory = read_memory();
	readings->disk = read_disk();
	read_numbers("/proc/loadavg", "", &readings->load, 1);
	readings->has_temperature =
		read_numbers("/sys/class/thermal/thermal_zone0/temp", "", &readings->celsius, 1);
	readings->celsius /= 1000;
}
