// SPDX-License-Identifier: MIT OR GPL-2.0-only
/* /dev/tftd-link, which the guest copies to and from a virtio port. */
#include <linux/fs.h>
#include <linux/kfifo.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "header.h"

#define QUEUE_SIZE (1 << 18)
/* Waking the reader for every pin change would cost far more than the change. */
#define BATCH_JIFFIES msecs_to_jiffies(20)

static DECLARE_KFIFO_PTR(requests, u8);
static DECLARE_KFIFO_PTR(answers, u8);
static DEFINE_MUTEX(asking);
static DECLARE_WAIT_QUEUE_HEAD(progress);
static bool urgent;

/* While this is set, writes go nowhere, so that the benchmark counts a driver's work and not ours.
 */
static bool unplugged;
module_param(unplugged, bool, 0600);

static void hurry_reader(void)
{
	WRITE_ONCE(urgent, true);
	wake_up(&progress);
}

void header_ask(struct link_request request, const void *payload, void *answer, size_t answer_size)
{
	size_t size = sizeof(request) + request.size;

	if (READ_ONCE(unplugged) && !answer_size)
		return;
	mutex_lock(&asking);
	if (kfifo_avail(&requests) < size) {
		hurry_reader();
		wait_event(progress, kfifo_avail(&requests) >= QUEUE_SIZE / 2);
	}
	request.time_ns = ktime_get_ns();
	kfifo_in(&requests, (const u8 *)&request, sizeof(request));
	if (request.size)
		kfifo_in(&requests, (const u8 *)payload, request.size);
	if (answer_size) {
		hurry_reader();
		wait_event(progress, kfifo_len(&answers) >= answer_size);
		WARN_ON(kfifo_out(&answers, (u8 *)answer, answer_size) != answer_size);
	}
	mutex_unlock(&asking);
}

static ssize_t link_read(struct file *file, char __user *buffer, size_t size, loff_t *offset)
{
	unsigned int copied;
	long r;

	do {
		r = wait_event_interruptible_timeout(progress, xchg(&urgent, false), BATCH_JIFFIES);
		if (r < 0)
			return r;
	} while (kfifo_is_empty(&requests));

	r = kfifo_to_user(&requests, buffer, size, &copied);
	if (r < 0)
		return r;
	if (copied == size)
		WRITE_ONCE(urgent, true);
	wake_up(&progress);
	return copied;
}

static ssize_t link_write(struct file *file, const char __user *buffer, size_t size, loff_t *offset)
{
	static int tag = -1; /* A write may end between a tag and its value. */

	for (size_t i = 0; i < size; i++) {
		u8 byte;

		if (get_user(byte, buffer + i))
			return -EFAULT;
		if (tag == LINK_ANSWER)
			kfifo_put(&answers, byte);
		else if (tag == LINK_FALLING_EDGE || tag == LINK_RISING_EDGE)
			header_raise_interrupt(byte, tag == LINK_RISING_EDGE);
		tag = tag < 0 ? byte : -1;
	}
	wake_up(&progress);
	return size;
}

int header_add_link(void)
{
	static const struct file_operations operations = {
		.owner = THIS_MODULE,
		.read = link_read,
		.write = link_write,
	};
	static struct miscdevice device = {
		.minor = MISC_DYNAMIC_MINOR,
		.name = "tftd-link",
		.fops = &operations,
	};

	if (kfifo_alloc(&requests, QUEUE_SIZE, GFP_KERNEL) ||
	    kfifo_alloc(&answers, QUEUE_SIZE, GFP_KERNEL))
		return -ENOMEM;
	return misc_register(&device);
}
