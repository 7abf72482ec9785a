#include "gud.h"

#include <endian.h>

#include "descriptors.h"
#include "edid.h"
#include "rect.h"
#include "usbip.h"

#define DISPLAY_MAGIC 0x1D50614D
#define FORMAT_RGB565 0x40
#define CONNECTOR_CONNECTED 1
#define MODE_PREFERRED 0x400
#define PROPERTY_BACKLIGHT 12

enum gud_request {
	GET_STATUS = 0x00,
	GET_DESCRIPTOR = 0x01,
	GET_FORMATS = 0x40,
	GET_PROPERTIES = 0x41,
	GET_CONNECTORS = 0x50,
	GET_CONNECTOR_PROPERTIES = 0x51,
	SET_CONNECTOR_FORCE_DETECT = 0x53,
	GET_CONNECTOR_STATUS = 0x54,
	GET_CONNECTOR_MODES = 0x55,
	GET_CONNECTOR_EDID = 0x56,
	SET_BUFFER = 0x60,
	SET_STATE_CHECK = 0x61,
	SET_STATE_COMMIT = 0x62,
	SET_CONTROLLER_ENABLE = 0x63,
	SET_DISPLAY_ENABLE = 0x64,
};

enum gud_status {
	STATUS_OK = 0,
	STATUS_NOT_SUPPORTED = 2,
	STATUS_PROTOCOL_ERROR = 3,
	STATUS_INVALID_PARAMETER = 4,
};

/* The protocol's messages. Their numbers are little-endian. */
#pragma pack(push, 1)
struct wire_descriptor {
	uint32_t magic;
	uint8_t version;
	uint32_t flags;
	uint8_t compression;
	uint32_t max_buffer_size, min_width, max_width, min_height, max_height;
};

struct wire_connector {
	uint8_t type; /* 0 is a panel */
	uint32_t flags;
};

struct wire_property {
	uint16_t id;
	uint64_t value;
};

struct wire_mode {
	uint32_t clock_khz;
	struct wire_timing {
		uint16_t active, sync_start, sync_end, total;
	} horizontal, vertical;
	uint32_t flags;
};

struct wire_state {
	struct wire_mode mode;
	uint8_t format, connector;
	struct wire_property properties[];
};

struct wire_buffer {
	uint32_t x, y, width, height, length;
	uint8_t compression;
	uint32_t compressed_length;
};
#pragma pack(pop)

struct gud {
	const struct gud_display *display;
	uint16_t *own_buffer;   /* for a bulk transfer that the display has no buffer for */
	uint16_t *pixels;       /* of the latest bulk transfer */
	struct lcd_rect area;   /* where the next one goes; empty if none was announced */
	enum gud_status status; /* the host asks for it after a stall */

	/* The kernel has a state checked first, and may commit it later. */
	struct state {
		struct gud_size mode;
		int brightness;
	} committed, checked;
};

static size_t bytes_in(int width, int height)
{
	return sizeof(uint16_t) * width * height;
}

/* ---- Modes ---- */

/* The kernel reads the limits once, so they allow for a quarter turn. */
static int min_side(const struct gud_display *display)
{
	return MIN(display->size.width, display->size.height);
}

static int max_side(const struct gud_display *display)
{
	return GUD_SCALE_MAX * MAX(display->size.width, display->size.height);
}

/* Programs may add modes of their own, as xrandr --newmode does. */
static bool is_within_limits(const struct gud_display *display, struct gud_size mode)
{
	return MIN(mode.width, mode.height) >= min_side(display) &&
	       MAX(mode.width, mode.height) <= max_side(display) &&
	       (size_t)mode.width * mode.height <= gud_max_pixels(display->size);
}

/* A layer may have been given a size beyond the limits. */
static struct gud_size preferred_size(const struct gud_display *display)
{
	struct gud_size size = display->get_size(display->data);

	return is_within_limits(display, size) ? size : display->size;
}

/* Nothing is scanned out, but programs check that a mode has blanking and a usual rate. */
static struct video_mode mode_of(struct gud_size size)
{
	int width = size.width, height = size.height;
	struct video_mode mode = {
		.horizontal = { .active = width,
		                .sync_start = width + 8,
		                .sync_end = width + 16,
		                .total = width + 32 },
		.vertical = { .active = height,
		              .sync_start = height + 2,
		              .sync_end = height + 4,
		              .total = height + 8 },
	};
	int64_t clock_hz = (int64_t)mode.horizontal.total * mode.vertical.total * GUD_REFRESH_HZ;

	mode.clock_khz = (int)DIV_ROUND_UP(clock_hz, 10000) * 10; /* EDID counts in 10 kHz */
	return mode;
}

static struct wire_timing timing_to_wire(struct timing timing)
{
	return (struct wire_timing){ .active = htole16(timing.active),
		                     .sync_start = htole16(timing.sync_start),
		                     .sync_end = htole16(timing.sync_end),
		                     .total = htole16(timing.total) };
}

/* Appends the modes of one shape, and returns the new count. */
static size_t add_modes(const struct gud_display *display, struct gud_size shape,
                        struct wire_mode *modes, size_t count)
{
	for (int halves = 2; halves <= 2 * GUD_SCALE_MAX; halves++) {
		struct gud_size size = { shape.width * halves / 2, shape.height * halves / 2 };
		struct video_mode mode = mode_of(size);

		if (!is_within_limits(display, size))
			break;
		modes[count] = (struct wire_mode){
			.clock_khz = htole32(mode.clock_khz),
			.horizontal = timing_to_wire(mode.horizontal),
			.vertical = timing_to_wire(mode.vertical),
			.flags = htole32(count == 0 ? MODE_PREFERRED : 0),
		};
		count++;
	}
	return count;
}

/* The frame buffer keeps the shape that the panel had at first, so that stays on offer. */
static ssize_t put_modes(const struct gud_display *display, struct wire_mode *modes)
{
	struct gud_size preferred = preferred_size(display);
	size_t count = add_modes(display, preferred, modes, 0);

	if (!gud_same_size(preferred, display->size))
		count = add_modes(display, display->size, modes, count);
	return (ssize_t)(count * sizeof(*modes));
}

/* ---- Requests ---- */

/* Both return the length of the answer. */
static ssize_t put_byte(uint8_t *buffer, uint8_t value)
{
	*buffer = value;
	return 1;
}

#define PUT(buffer, type, ...) (*(type *)(buffer) = (type){ __VA_ARGS__ }, (ssize_t)sizeof(type))

static ssize_t get(struct gud *gud, enum gud_request request, uint8_t *buffer)
{
	const struct gud_display *display = gud->display;
	uint32_t least = htole32(min_side(display)), most = htole32(max_side(display));
	struct video_mode mode;

	switch (request) {
	case GET_STATUS:
		return put_byte(buffer, gud->status);
	case GET_DESCRIPTOR:
		display->probed(display->data);
		return PUT(buffer, struct wire_descriptor, .magic = htole32(DISPLAY_MAGIC),
		           .version = 1,
		           .max_buffer_size =
		                   htole32(sizeof(uint16_t) * gud_max_pixels(display->size)),
		           .min_width = least, .max_width = most, .min_height = least,
		           .max_height = most);
	case GET_FORMATS:
		return put_byte(buffer, FORMAT_RGB565);
	case GET_PROPERTIES:
		return 0;
	case GET_CONNECTORS:
		return PUT(buffer, struct wire_connector, 0);
	case GET_CONNECTOR_PROPERTIES:
		if (display->brightness == GUD_NO_BACKLIGHT)
			return 0;
		return PUT(buffer, struct wire_property, .id = htole16(PROPERTY_BACKLIGHT),
		           .value = htole64(gud->committed.brightness));
	case GET_CONNECTOR_STATUS:
		return put_byte(buffer, CONNECTOR_CONNECTED);
	case GET_CONNECTOR_MODES:
		return put_modes(display, (struct wire_mode *)buffer);
	case GET_CONNECTOR_EDID:
		mode = mode_of(preferred_size(display));
		edid_build(display->name, &mode, buffer);
		return EDID_SIZE;
	default:
		gud->status = STATUS_NOT_SUPPORTED;
		return USBIP_STALL;
	}
}

static enum gud_status set_buffer(struct gud *gud, const struct wire_buffer *buffer, size_t size)
{
	struct wire_rect area;

	gud->area = (struct lcd_rect){ 0 };
	if (size != sizeof(*buffer))
		return STATUS_PROTOCOL_ERROR;
	area = (struct wire_rect){ (int32_t)le32toh(buffer->x), (int32_t)le32toh(buffer->y),
		                   (int32_t)le32toh(buffer->width),
		                   (int32_t)le32toh(buffer->height) };
	if (!rect_is_inside(area, gud->committed.mode.width, gud->committed.mode.height) ||
	    le32toh(buffer->length) != bytes_in(area.width, area.height) || buffer->compression)
		return STATUS_INVALID_PARAMETER;
	gud->area = (struct lcd_rect){ area.x, area.y, area.width, area.height };
	return STATUS_OK;
}

static enum gud_status check_state(struct gud *gud, const struct wire_state *state, size_t size)
{
	const struct gud_display *display = gud->display;
	struct state wanted = gud->committed;

	if (size < sizeof(*state) || (size - sizeof(*state)) % sizeof(struct wire_property))
		return STATUS_PROTOCOL_ERROR;
	wanted.mode = (struct gud_size){ le16toh(state->mode.horizontal.active),
		                         le16toh(state->mode.vertical.active) };
	if (!is_within_limits(display, wanted.mode) || state->format != FORMAT_RGB565 ||
	    state->connector != 0)
		return STATUS_INVALID_PARAMETER;

	for (size_t i = 0; i < (size - sizeof(*state)) / sizeof(struct wire_property); i++) {
		uint64_t value = le64toh(state->properties[i].value);

		if (le16toh(state->properties[i].id) != PROPERTY_BACKLIGHT ||
		    display->brightness == GUD_NO_BACKLIGHT || value > 100)
			return STATUS_INVALID_PARAMETER;
		wanted.brightness = (int)value;
	}
	gud->checked = wanted;
	return STATUS_OK;
}

static void commit_state(struct gud *gud)
{
	const struct gud_display *display = gud->display;

	if (gud->checked.brightness != gud->committed.brightness)
		display->set_brightness(display->data, gud->checked.brightness);
	if (!gud_same_size(gud->checked.mode, gud->committed.mode)) {
		gud->area = (struct lcd_rect){ 0 };
		display->set_mode(display->data, gud->checked.mode);
	}
	gud->committed = gud->checked;
}

static enum gud_status set(struct gud *gud, enum gud_request request, const uint8_t *buffer,
                           size_t size)
{
	const struct gud_display *display = gud->display;

	switch (request) {
	case SET_BUFFER:
		return set_buffer(gud, (const struct wire_buffer *)buffer, size);
	case SET_STATE_CHECK:
		return check_state(gud, (const struct wire_state *)buffer, size);
	case SET_STATE_COMMIT:
		commit_state(gud);
		return STATUS_OK;
	case SET_DISPLAY_ENABLE:
		if (size != 1)
			return STATUS_PROTOCOL_ERROR;
		display->set_power(display->data, buffer[0] != 0);
		return STATUS_OK;
	case SET_CONNECTOR_FORCE_DETECT:
	case SET_CONTROLLER_ENABLE:
		return STATUS_OK;
	default:
		return STATUS_NOT_SUPPORTED;
	}
}

static ssize_t on_control(void *data, const struct usb_ctrlrequest *setup, uint8_t *buffer,
                          size_t size)
{
	struct gud *gud = data;

	if ((setup->bRequestType & USB_TYPE_MASK) == USB_TYPE_STANDARD)
		return descriptors_answer(gud->display->name, setup, buffer);
	if ((setup->bRequestType & USB_TYPE_MASK) != USB_TYPE_VENDOR)
		return USBIP_STALL;
	if (setup->bRequestType & USB_DIR_IN)
		return get(gud, setup->bRequest, buffer);
	gud->status = set(gud, setup->bRequest, buffer, size);
	return gud->status == STATUS_OK ? 0 : USBIP_STALL;
}

static bool was_announced(const struct gud *gud, size_t size)
{
	return size > 0 && size == bytes_in(gud->area.width, gud->area.height);
}

static void *get_bulk_buffer(void *data, size_t size)
{
	struct gud *gud = data;
	const struct gud_display *display = gud->display;

	if (size > sizeof(uint16_t) * gud_max_pixels(display->size))
		return NULL;
	gud->pixels =
		was_announced(gud, size) ? display->get_buffer(display->data, gud->area) : NULL;
	if (!gud->pixels)
		gud->pixels = gud->own_buffer;
	return gud->pixels;
}

static int on_bulk(void *data, size_t size)
{
	struct gud *gud = data;
	bool announced = was_announced(gud, size);

	if (announced)
		gud->display->draw(gud->display->data, gud->area, gud->pixels);
	gud->area = (struct lcd_rect){ 0 };
	return announced ? 0 : USBIP_STALL;
}

int gud_serve(int fd, const struct gud_display *display, struct error *error)
{
	AUTO_FREE uint16_t *buffer = malloc(sizeof(*buffer) * gud_max_pixels(display->size));
	struct state first = { .mode = display->size, .brightness = display->brightness };
	struct gud gud = {
		.display = display,
		.own_buffer = buffer,
		.committed = first,
		.checked = first,
	};
	struct usbip_device device = {
		.data = &gud,
		.control = on_control,
		.get_bulk_buffer = get_bulk_buffer,
		.bulk = on_bulk,
	};

	return buffer ? usbip_serve(fd, &device, error) : error_no_memory(error);
}
