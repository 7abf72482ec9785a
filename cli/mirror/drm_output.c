#include "drm_output.h"

#include <string.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "source.h"
#include "str.h"

#define OUTPUT_NAME_MAX 32
#define SOURCE_FRACTION_BITS 16

DEFINE_CLEANUP(drmModeRes *, drmModeFreeResources)
DEFINE_CLEANUP(drmModeConnector *, drmModeFreeConnector)
DEFINE_CLEANUP(drmModeEncoder *, drmModeFreeEncoder)
DEFINE_CLEANUP(drmModeCrtc *, drmModeFreeCrtc)
DEFINE_CLEANUP(drmModePlaneRes *, drmModeFreePlaneResources)
DEFINE_CLEANUP(drmModePlane *, drmModeFreePlane)
DEFINE_CLEANUP(drmModeObjectProperties *, drmModeFreeObjectProperties)
DEFINE_CLEANUP(drmModePropertyRes *, drmModeFreeProperty)

static const char *const property_names[PLANE_PROPERTY_COUNT] = {
	[PLANE_TYPE] = "type",   [PLANE_FB_ID] = "FB_ID",   [PLANE_CRTC_ID] = "CRTC_ID",
	[PLANE_SRC_X] = "SRC_X", [PLANE_SRC_Y] = "SRC_Y",   [PLANE_SRC_W] = "SRC_W",
	[PLANE_SRC_H] = "SRC_H", [PLANE_CRTC_X] = "CRTC_X", [PLANE_CRTC_Y] = "CRTC_Y",
};

/* All planes of a card share these properties. Only an atomic driver has more than the first. */
static bool find_properties(int card, uint32_t plane, struct drm_output *output)
{
	CLEANUP(drmModeFreeObjectProperties)
	drmModeObjectProperties *list =
		drmModeObjectGetProperties(card, plane, DRM_MODE_OBJECT_PLANE);
	size_t found = 0;

	for (uint32_t i = 0; list && i < list->count_props; i++) {
		CLEANUP(drmModeFreeProperty)
		drmModePropertyRes *property = drmModeGetProperty(card, list->props[i]);

		for (size_t which = 0; property && which < PLANE_PROPERTY_COUNT; which++) {
			if (strcmp(property->name, property_names[which]) == 0) {
				output->property_ids[which] = property->prop_id;
				found++;
			}
		}
	}
	return found == PLANE_PROPERTY_COUNT;
}

/* values must start as zeros. */
static void read_properties(int card, const struct drm_output *output, uint32_t plane,
                            uint64_t values[PLANE_PROPERTY_COUNT])
{
	CLEANUP(drmModeFreeObjectProperties)
	drmModeObjectProperties *list =
		drmModeObjectGetProperties(card, plane, DRM_MODE_OBJECT_PLANE);

	for (uint32_t i = 0; list && i < list->count_props; i++)
		for (size_t which = 0; which < PLANE_PROPERTY_COUNT; which++)
			if (list->props[i] == output->property_ids[which])
				values[which] = list->prop_values[i];
}

static void find_planes(int card, uint32_t crtc_mask, struct drm_output *output)
{
	CLEANUP(drmModeFreePlaneResources) drmModePlaneRes *list = drmModeGetPlaneResources(card);

	if (!list || !list->count_planes || !find_properties(card, list->planes[0], output))
		return;
	for (uint32_t i = 0; i < list->count_planes; i++) {
		CLEANUP(drmModeFreePlane)
		drmModePlane *plane = drmModeGetPlane(card, list->planes[i]);
		uint64_t values[PLANE_PROPERTY_COUNT] = { 0 };

		if (!plane || !(plane->possible_crtcs & crtc_mask))
			continue;
		read_properties(card, output, plane->plane_id, values);
		if (values[PLANE_TYPE] == DRM_PLANE_TYPE_PRIMARY && plane->crtc_id == output->crtc)
			output->primary_plane = plane->plane_id;
		if (values[PLANE_TYPE] == DRM_PLANE_TYPE_CURSOR && !output->cursor_plane)
			output->cursor_plane = plane->plane_id;
	}
}

static struct drm_plane read_plane(int card, const struct drm_output *output, uint32_t plane)
{
	uint64_t values[PLANE_PROPERTY_COUNT] = { 0 };

	if (plane)
		read_properties(card, output, plane, values);
	if (values[PLANE_CRTC_ID] != output->crtc)
		return (struct drm_plane){ 0 };
	return (struct drm_plane){
		.framebuffer = (uint32_t)values[PLANE_FB_ID],
		.source.x = (int)(values[PLANE_SRC_X] >> SOURCE_FRACTION_BITS),
		.source.y = (int)(values[PLANE_SRC_Y] >> SOURCE_FRACTION_BITS),
		.source.width = (int)(values[PLANE_SRC_W] >> SOURCE_FRACTION_BITS),
		.source.height = (int)(values[PLANE_SRC_H] >> SOURCE_FRACTION_BITS),
		.x = (int32_t)values[PLANE_CRTC_X],
		.y = (int32_t)values[PLANE_CRTC_Y],
	};
}

/* This is all that a driver without atomic mode setting tells. */
static struct drm_plane read_crtc(int card, uint32_t id)
{
	CLEANUP(drmModeFreeCrtc) drmModeCrtc *crtc = drmModeGetCrtc(card, id);

	if (!crtc || !crtc->mode_valid)
		return (struct drm_plane){ 0 };
	return (struct drm_plane){
		.framebuffer = crtc->buffer_id,
		.source = { (int)crtc->x, (int)crtc->y, crtc->mode.hdisplay, crtc->mode.vdisplay },
	};
}

/* Returns the CRTC that drives a connector, or 0. It does not probe, which can blank a monitor. */
static uint32_t read_connector(int card, uint32_t id, char name[OUTPUT_NAME_MAX])
{
	CLEANUP(drmModeFreeConnector)
	drmModeConnector *connector = drmModeGetConnectorCurrent(card, id);
	CLEANUP(drmModeFreeEncoder) drmModeEncoder *encoder = NULL;
	const char *type;

	*name = '\0';
	if (!connector || connector->connector_type == DRM_MODE_CONNECTOR_WRITEBACK)
		return 0;
	type = drmModeGetConnectorTypeName(connector->connector_type);
	snprintf(name, OUTPUT_NAME_MAX, "%s-%u", type ? type : "Unknown",
	         connector->connector_type_id);
	if (connector->encoder_id)
		encoder = drmModeGetEncoder(card, connector->encoder_id);
	return encoder ? encoder->crtc_id : 0;
}

static uint32_t crtc_mask(const drmModeRes *resources, uint32_t crtc)
{
	for (int i = 0; i < resources->count_crtcs; i++)
		if (resources->crtcs[i] == crtc)
			return 1U << i;
	return 0;
}

int drm_output_find(int card, const char *name, struct drm_output *output, struct error *error)
{
	CLEANUP(drmModeFreeResources) drmModeRes *resources = drmModeGetResources(card);
	char names[ERROR_MAX / 2] = "";
	bool exists = !name;

	*output = (struct drm_output){ 0 };
	if (!resources)
		return error_set(error, negative_errno(), "cannot list its outputs: %m");
	for (int i = 0; i < resources->count_connectors; i++) {
		char found[OUTPUT_NAME_MAX];
		uint32_t crtc = read_connector(card, resources->connectors[i], found);

		if (*found)
			str_append(names, sizeof(names), ", ", "%s", found);
		if (name && strcasecmp(name, found) != 0)
			continue;
		exists = true;
		if (crtc && read_crtc(card, crtc).framebuffer) {
			output->connector = resources->connectors[i];
			output->crtc = crtc;
			find_planes(card, crtc_mask(resources, crtc), output);
			return 0;
		}
	}
	if (!exists)
		return error_set(error, -ENXIO, "there is no output \"%s\"; choose from: %s", name,
		                 names);
	return error_set(
		error, SOURCE_IDLE,
		"no picture on %s; with no monitor attached, force a mode on the kernel's command line, such as video=HDMI-A-1:640x480@60D",
		name     ? name
		: *names ? names
			 : "any output");
}

bool drm_output_read(int card, const struct drm_output *output, struct drm_plane *primary,
                     struct drm_plane *cursor)
{
	char name[OUTPUT_NAME_MAX];

	if (!output->crtc || read_connector(card, output->connector, name) != output->crtc)
		return false;
	*primary = output->primary_plane ? read_plane(card, output, output->primary_plane)
	                                 : read_crtc(card, output->crtc);
	*cursor = read_plane(card, output, output->cursor_plane);
	return primary->framebuffer != 0;
}
