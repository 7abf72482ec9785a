#include "file.h"

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#include "number.h"

#define NEW_FILE_MODE 0644
#define UNFINISHED_SUFFIX ".tftd-unfinished-"

int file_read_fd(int fd, size_t limit, char **data, size_t *size, struct error *error)
{
	AUTO_FREE char *buffer = NULL;
	size_t capacity = 0;
	size_t used = 0;

	for (;;) {
		ssize_t got;

		if (used == capacity) {
			char *larger;

			capacity = MAX(capacity * 2, 4096);
			larger = realloc(buffer, capacity + 1);
			if (!larger)
				return error_no_memory(error);
			buffer = larger;
		}
		got = TEMP_FAILURE_RETRY(read(fd, buffer + used, capacity - used));
		if (got < 0)
			return error_set(error, negative_errno(), "%m");
		if (got == 0)
			break;
		used += got;
		if (used > limit)
			return error_set(error, -EFBIG, "larger than the limit of %zu bytes",
			                 limit);
	}
	buffer[used] = '\0';
	*data = TAKE(buffer);
	*size = used;
	return 0;
}

int file_read(const char *path, size_t limit, char **data, size_t *size, struct error *error)
{
	AUTO_CLOSE int fd = open(path, O_RDONLY | O_CLOEXEC);
	int r;

	if (fd < 0)
		return error_set(error, negative_errno(), "cannot read %s: %m", path);
	r = file_read_fd(fd, limit, data, size, error);
	return r < 0 ? error_wrap(error, r, "cannot read %s: ", path) : 0;
}

int file_read_number(const char *path, int *value)
{
	AUTO_FREE char *text = NULL;
	size_t size;
	int r = file_read(path, 64, &text, &size, NULL);

	if (r < 0)
		return r;
	text[strcspn(text, "\n")] = '\0';
	return number_parse(text, INT_MIN, INT_MAX, value);
}

static int write_and_sync(int fd, const char *data, size_t size)
{
	while (size > 0) {
		ssize_t written = TEMP_FAILURE_RETRY(write(fd, data, size));

		if (written < 0)
			return negative_errno();
		data += written;
		size -= written;
	}
	return fsync(fd) < 0 ? negative_errno() : 0;
}

/* A FAT boot partition has one owner and mode for all files, and refuses to change them. */
static int copy_permissions(const char *path, int fd)
{
	struct stat old = { .st_mode = NEW_FILE_MODE, .st_uid = -1, .st_gid = -1 };

	stat(path, &old);
	if (fchown(fd, old.st_uid, old.st_gid) < 0 && errno != EPERM && errno != EINVAL)
		return negative_errno();
	if (fchmod(fd, old.st_mode & ALLPERMS) < 0 && errno != EPERM)
		return negative_errno();
	return 0;
}

/* This shortens the path that it is given. */
static void sync_folder_of(char *path)
{
	AUTO_CLOSE int fd = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd >= 0)
		fsync(fd);
}

/*
 * FAT keeps a file's size and first cluster in its directory entry. After a rename, the entry on
 * the disk still leads to the old file's clusters, until the new file is synced a second time. The
 * old file is held open meanwhile, or the kernel would free those clusters.
 */
static int replace(const char *path, const char *data, size_t size)
{
	char temporary[PATH_MAX + sizeof(UNFINISHED_SUFFIX "XXXXXX")];
	UNUSED AUTO_CLOSE int old_fd = open(path, O_PATH | O_CLOEXEC);
	AUTO_CLOSE int fd = -1;
	int r;

	if (snprintf(temporary, sizeof(temporary), "%s" UNFINISHED_SUFFIX "XXXXXX", path) >=
	    (int)sizeof(temporary))
		return -ENAMETOOLONG;
	fd = mkostemp(temporary, O_CLOEXEC);
	if (fd < 0)
		return negative_errno();
	r = copy_permissions(path, fd);
	if (r == 0)
		r = write_and_sync(fd, data, size);
	if (r == 0 && rename(temporary, path) < 0)
		r = negative_errno();
	if (r < 0) {
		unlink(temporary);
		return r;
	}
	sync_folder_of(temporary);
	return fsync(fd) < 0 ? negative_errno() : 0;
}

int file_replace(const char *path, const char *data, size_t size, struct error *error)
{
	AUTO_FREE char *behind_links = realpath(path, NULL);
	int r = replace(behind_links ?: path, data, size);

	if (r < 0)
		return error_set(error, r, "cannot write %s: %s%s", path, strerror(-r),
		                 r == -EROFS ? "; remount it with 'mount -o remount,rw'" : "");
	return 0;
}

void file_remove_unfinished(const char *path)
{
	AUTO_FREE char *target = realpath(path, NULL) ?: strdup(path);
	DIR *folder = target ? opendir(dirname(target)) : NULL;

	if (!folder)
		return;
	for (const struct dirent *file; (file = readdir(folder));)
		if (fnmatch("*" UNFINISHED_SUFFIX "??????", file->d_name, 0) == 0)
			unlinkat(dirfd(folder), file->d_name, 0);
	closedir(folder);
}
