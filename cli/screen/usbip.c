#include "usbip.h"

#include <endian.h>
#include <inttypes.h>
#include <sys/socket.h>

enum command {
	CMD_SUBMIT = 1,
	CMD_UNLINK = 2,
	RET_SUBMIT = 3,
	RET_UNLINK = 4,
};

enum direction {
	DIRECTION_OUT = 0,
	DIRECTION_IN = 1,
};

/* Every word of both headers is big-endian. */
struct request_header {
	uint32_t command, sequence, device, direction, endpoint;
	uint32_t flags, length, unused[3];
	struct usb_ctrlrequest setup;
};

struct reply_header {
	uint32_t command, sequence, device, direction, endpoint;
	uint32_t status, length, unused[5];
};

_Static_assert(sizeof(struct request_header) == 48 && sizeof(struct reply_header) == 48,
               "the size of a header is part of the protocol");

struct reply {
	struct reply_header header;
	uint8_t data[USBIP_CONTROL_MAX];
};

/* -ECONNRESET means that the socket was closed, at either end. */
static int receive(int fd, void *buffer, size_t size)
{
	for (size_t done = 0; done < size;) {
		ssize_t count = TEMP_FAILURE_RETRY(
			recv(fd, (uint8_t *)buffer + done, size - done, MSG_WAITALL));

		if (count <= 0)
			return count == 0 ? -ECONNRESET : negative_errno();
		done += count;
	}
	return 0;
}

static int send_reply(int fd, const struct reply *reply, size_t data_size)
{
	size_t size = sizeof(reply->header) + data_size;

	for (size_t done = 0; done < size;) {
		ssize_t count = TEMP_FAILURE_RETRY(
			send(fd, (const uint8_t *)reply + done, size - done, MSG_NOSIGNAL));

		if (count < 0)
			return errno == EPIPE ? -ECONNRESET : negative_errno();
		done += count;
	}
	return 0;
}

/* result is the number of bytes transferred, or USBIP_STALL. */
static void set_result(struct reply *reply, ssize_t result)
{
	reply->header.command = htobe32(RET_SUBMIT);
	reply->header.status = htobe32((uint32_t)MIN(result, 0));
	reply->header.length = htobe32((uint32_t)MAX(result, 0));
}

static int transfer_in(int fd, const struct usbip_device *device,
                       const struct request_header *request, struct reply *reply)
{
	ssize_t result = USBIP_STALL;

	if (request->endpoint == 0 && (request->setup.bRequestType & USB_DIR_IN))
		result = device->control(device->data, &request->setup, reply->data, 0);
	if (result > 0)
		result = (ssize_t)MIN((size_t)result, be32toh(request->length));
	set_result(reply, result);
	return send_reply(fd, reply, MAX(result, 0));
}

static int transfer_out(int fd, const struct usbip_device *device,
                        const struct request_header *request, struct reply *reply)
{
	uint32_t endpoint = be32toh(request->endpoint);
	size_t length = be32toh(request->length);
	ssize_t result = USBIP_STALL;
	void *buffer = NULL;
	int r;

	if (endpoint == USBIP_BULK_ENDPOINT)
		buffer = device->get_bulk_buffer(device->data, length);
	else if (length <= sizeof(reply->data))
		buffer = reply->data;
	if (!buffer)
		return -EPROTO;
	r = receive(fd, buffer, length);
	if (r < 0)
		return r;

	if (endpoint == USBIP_BULK_ENDPOINT)
		result = device->bulk(device->data, length);
	else if (endpoint == 0 && !(request->setup.bRequestType & USB_DIR_IN))
		result = device->control(device->data, &request->setup, reply->data, length);
	set_result(reply, result < 0 ? result : (ssize_t)length);
	return send_reply(fd, reply, 0);
}

static int answer(int fd, const struct usbip_device *device, const struct request_header *request)
{
	struct reply reply = { .header.sequence = request->sequence };
	uint32_t command = be32toh(request->command);
	uint32_t direction = be32toh(request->direction);

	if (command == CMD_SUBMIT && direction == DIRECTION_IN)
		return transfer_in(fd, device, request, &reply);
	if (command == CMD_SUBMIT && direction == DIRECTION_OUT)
		return transfer_out(fd, device, request, &reply);
	if (command != CMD_UNLINK)
		return -EPROTO;

	/* Transfers are answered in order, so the one to cancel is over. Status 0 says that. */
	reply.header.command = htobe32(RET_UNLINK);
	return send_reply(fd, &reply, 0);
}

int usbip_serve(int fd, const struct usbip_device *device, struct error *error)
{
	struct request_header request = { 0 };
	int r;

	do {
		r = receive(fd, &request, sizeof(request));
		if (r == 0)
			r = answer(fd, device, &request);
	} while (r == 0);

	if (r == -ECONNRESET)
		return 0;
	if (r != -EPROTO)
		return error_set(error, r, "cannot talk to the kernel: %m");
	return error_set(error, r,
	                 "the kernel sent USB/IP command %" PRIu32 " with %" PRIu32
	                 " bytes for endpoint %" PRIu32
	                 ", which no display can take; please report this with 'uname -a'",
	                 be32toh(request.command), be32toh(request.length),
	                 be32toh(request.endpoint));
}
