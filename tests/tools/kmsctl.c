// SPDX-License-Identifier: GPL-2.0
/* kmsctl: a KMS client for the tests, on the kernel's interface alone. */

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* These are the kernel's own headers, as they are before it exports them. */
#define __user
#include <drm/drm.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_mode.h>

#define MAX_MODES	256
#define MAX_PROPERTIES	64
#define MAX_ENUMS	32
#define POINTER(p)	((uintptr_t)(p))

static const char usage[] =
	"Usage: kmsctl modes                  list the monitor's modes, after probing\n"
	"       kmsctl show MODE [F.ppm]      set a mode and keep it; without a file, colour bars\n"
	"       kmsctl get PROPERTY           print a property of the connector\n"
	"       kmsctl set PROPERTY VALUE     change one\n"
	"       kmsctl test PROPERTY VALUE    have the driver check that change, and not make it\n"
	"       kmsctl off                    end the mode and let go of the device\n"
	"MODE is WxH[i][@HZ] from the list, or an X11 modeline without its name.\n";

/* A process that stays behind keeps the device open, and lends it out through this socket. */
static const struct sockaddr_un holder = { AF_UNIX, "\0kmsctl" };

static struct {
	int fd;
	int holder;
	uint32_t crtc, connector;
	struct drm_mode_modeinfo modes[MAX_MODES];
	uint32_t mode_count;
	uint32_t properties[MAX_PROPERTIES];
	uint64_t values[MAX_PROPERTIES];
	uint32_t property_count;
} kms;

static __attribute__((noreturn, format(printf, 1, 2))) void die(const char *fmt, ...)
{
	va_list args;

	fputs("kmsctl: ", stderr);
	va_start(args, fmt);
	vfprintf(stderr, fmt, args);
	va_end(args);
	fputc('\n', stderr);
	exit(1);
}

static void call(unsigned long request, void *arg, const char *what)
{
	while (ioctl(kms.fd, request, arg))
		if (errno != EINTR && errno != EAGAIN)
			die("cannot %s: %s", what, strerror(errno));
}

/* Sends *@fd, or receives it. */
static bool pass_device(int socket, int *fd, bool send)
{
	union {
		struct cmsghdr header;
		char room[CMSG_SPACE(sizeof(int))];
	} control = { { CMSG_LEN(sizeof(int)), SOL_SOCKET, SCM_RIGHTS } };
	char byte = 0;
	struct iovec data = { &byte, 1 };
	struct msghdr message = { NULL, 0, &data, 1, &control, sizeof(control) };

	memcpy(CMSG_DATA(&control.header), fd, sizeof(*fd));
	if ((send ? sendmsg(socket, &message, MSG_NOSIGNAL) : recvmsg(socket, &message, 0)) != 1)
		return false;
	memcpy(fd, CMSG_DATA(&control.header), sizeof(*fd));

	return true;
}

static bool borrow_device(void)
{
	kms.holder = socket(AF_UNIX, SOCK_STREAM, 0);
	if (!connect(kms.holder, (const struct sockaddr *)&holder, sizeof(holder)) &&
	    pass_device(kms.holder, &kms.fd, false))
		return true;

	close(kms.holder);
	kms.holder = -1;

	return false;
}

/* The holder ends when a borrower sends it a byte. */
static void keep_device(void)
{
	int listener, client;
	char byte;
	pid_t pid;

	if (kms.holder >= 0)
		return;

	listener = socket(AF_UNIX, SOCK_STREAM, 0);
	if (bind(listener, (const struct sockaddr *)&holder, sizeof(holder)) || listen(listener, 8))
		die("cannot keep the device: %s", strerror(errno));

	pid = fork();
	if (pid < 0)
		die("cannot keep the device: %s", strerror(errno));
	if (pid)
		return;

	for (int fd = 0; fd <= STDERR_FILENO; fd++)
		close(fd);

	while ((client = accept(listener, NULL, NULL)) >= 0) {
		if (pass_device(client, &kms.fd, true) && read(client, &byte, 1) == 1)
			break;
		close(client);
	}

	close(kms.fd);
	close(listener);
	_exit(0);
}

/* Asking for no modes makes the kernel probe the connector. */
static void read_connector(bool probe)
{
	struct drm_mode_get_connector connector = { .connector_id = kms.connector };

	if (probe)
		call(DRM_IOCTL_MODE_GETCONNECTOR, &connector, "probe the connector");

	connector = (struct drm_mode_get_connector){
		.connector_id = kms.connector,
		.modes_ptr = POINTER(kms.modes),
		.count_modes = MAX_MODES,
		.props_ptr = POINTER(kms.properties),
		.prop_values_ptr = POINTER(kms.values),
		.count_props = MAX_PROPERTIES,
	};
	call(DRM_IOCTL_MODE_GETCONNECTOR, &connector, "read the connector");
	if (connector.count_modes > MAX_MODES || connector.count_props > MAX_PROPERTIES)
		die("the connector has too many modes or properties");

	kms.mode_count = connector.count_modes;
	kms.property_count = connector.count_props;
}

static void open_device(void)
{
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = POINTER(&kms.crtc),
		.connector_id_ptr = POINTER(&kms.connector),
		.count_crtcs = 1,
		.count_connectors = 1,
	};
	char path[32];

	/* The number moves on when the host is bound again while the old node is open. */
	kms.fd = -1;
	if (!borrow_device())
		for (int card = 0; card < 16 && kms.fd < 0; card++) {
			snprintf(path, sizeof(path), "/dev/dri/card%d", card);
			kms.fd = open(path, O_RDWR);
		}
	if (kms.fd < 0)
		die("there is no DRM device");

	call(DRM_IOCTL_MODE_GETRESOURCES, &resources, "list the device's parts");
	if (!resources.count_crtcs || !resources.count_connectors)
		die("the device has no CRTC or no connector");
}

static bool parse_modeline(const char *text, struct drm_mode_modeinfo *m)
{
	double mhz;

	if (sscanf(text, "%lf %hu %hu %hu %hu %hu %hu %hu %hu", &mhz,
		   &m->hdisplay, &m->hsync_start, &m->hsync_end, &m->htotal,
		   &m->vdisplay, &m->vsync_start, &m->vsync_end, &m->vtotal) != 9)
		return false;

	m->clock = mhz * 1000 + 0.5;
	m->flags = (strcasestr(text, "+hsync") ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
		   (strcasestr(text, "+vsync") ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC) |
		   (strcasestr(text, "interlace") ? DRM_MODE_FLAG_INTERLACE : 0) |
		   (strcasestr(text, "dblclk") ? DRM_MODE_FLAG_DBLCLK : 0);
	snprintf(m->name, sizeof(m->name), "%ux%u", m->hdisplay, m->vdisplay);

	return true;
}

static double refresh(const struct drm_mode_modeinfo *m)
{
	return m->clock * (m->flags & DRM_MODE_FLAG_INTERLACE ? 2e3 : 1e3) / m->htotal / m->vtotal;
}

/* Without a rate, the first of that name; with one, the nearest within half a hertz. */
static struct drm_mode_modeinfo find_mode(const char *text)
{
	const struct drm_mode_modeinfo *best = NULL;
	size_t length = strcspn(text, "@");
	struct drm_mode_modeinfo mode = {};
	double least = 0.25;

	if (parse_modeline(text, &mode))
		return mode;

	read_connector(true);
	for (const struct drm_mode_modeinfo *m = kms.modes; m < kms.modes + kms.mode_count; m++) {
		double error = text[length] ? refresh(m) - atof(text + length + 1) : 0;

		if (strlen(m->name) == length && !strncmp(m->name, text, length) &&
		    error * error < least) {
			least = error * error;
			best = m;
		}
	}
	if (!best)
		die("the connector has no mode %s; see kmsctl modes", text);

	return *best;
}

static void draw_bars(uint32_t *pixels, const struct drm_mode_create_dumb *buffer)
{
	for (uint32_t x = 0; x < buffer->width; x++) {
		uint32_t bar = 7 - 8 * x / buffer->width;

		pixels[x] = (bar & 2 ? 0xff0000 : 0) | (bar & 4 ? 0xff00 : 0) |
			    (bar & 1 ? 0xff : 0);
	}
	for (uint32_t y = 1; y < buffer->height; y++)
		memcpy(pixels + y * buffer->pitch / 4, pixels, 4 * buffer->width);
}

static void draw_file(uint32_t *pixels, const struct drm_mode_create_dumb *buffer, const char *path)
{
	uint8_t *row = malloc(3 * buffer->width);
	FILE *file = fopen(path, "rb");
	unsigned int width, height, white;

	if (!file || !row)
		die("%s: %s", path, strerror(errno));
	if (fscanf(file, "P6 %u %u %u", &width, &height, &white) != 3 || white != 255)
		die("%s is not a binary PPM of 8 bits", path);
	if (width != buffer->width || height != buffer->height)
		die("%s is %ux%u, but the mode is %ux%u", path, width, height, buffer->width,
		    buffer->height);

	fgetc(file);
	for (; height--; pixels += buffer->pitch / 4) {
		if (!fread(row, 3 * width, 1, file))
			die("%s ends early", path);
		for (uint32_t x = 0; x < width; x++)
			pixels[x] = row[3 * x] << 16 | row[3 * x + 1] << 8 | row[3 * x + 2];
	}

	fclose(file);
	free(row);
}

/* Some hosts, as they are wired, take XBGR but no XRGB. */
static void swap_red_and_blue(uint32_t *pixels, size_t count)
{
	for (uint32_t *p = pixels; p < pixels + count; p++)
		*p = (*p & 0xff) << 16 | (*p & 0xff00) | *p >> 16;
}

static uint32_t make_framebuffer(const struct drm_mode_modeinfo *mode, const char *path)
{
	struct drm_mode_create_dumb buffer = { mode->vdisplay, mode->hdisplay, 32 };
	struct drm_mode_map_dumb map = {};
	struct drm_mode_fb_cmd2 fb;
	uint32_t *pixels;

	call(DRM_IOCTL_MODE_CREATE_DUMB, &buffer, "make a buffer");
	map.handle = buffer.handle;
	call(DRM_IOCTL_MODE_MAP_DUMB, &map, "map the buffer");
	pixels = mmap(NULL, buffer.size, PROT_READ | PROT_WRITE, MAP_SHARED, kms.fd, map.offset);
	if (pixels == MAP_FAILED)
		die("cannot map the buffer: %s", strerror(errno));

	if (path)
		draw_file(pixels, &buffer, path);
	else
		draw_bars(pixels, &buffer);

	fb = (struct drm_mode_fb_cmd2){
		0, buffer.width, buffer.height, DRM_FORMAT_XRGB8888, 0, { buffer.handle },
		{ buffer.pitch }
	};
	if (ioctl(kms.fd, DRM_IOCTL_MODE_ADDFB2, &fb)) {
		fb.pixel_format = DRM_FORMAT_XBGR8888;
		call(DRM_IOCTL_MODE_ADDFB2, &fb, "make a framebuffer");
		swap_red_and_blue(pixels, buffer.size / sizeof(*pixels));
	}
	munmap(pixels, buffer.size);
	call(DRM_IOCTL_MODE_DESTROY_DUMB, &buffer.handle, "close the buffer");

	return fb.fb_id;
}

static void show(const char *mode, const char *path)
{
	struct drm_mode_crtc old = { .crtc_id = kms.crtc };
	struct drm_mode_crtc new = {
		.crtc_id = kms.crtc,
		.set_connectors_ptr = POINTER(&kms.connector),
		.count_connectors = 1,
		.mode_valid = 1,
		.mode = find_mode(mode),
	};
	int error;

	call(DRM_IOCTL_MODE_GETCRTC, &old, "read the CRTC");
	new.fb_id = make_framebuffer(&new.mode, path);
	error = ioctl(kms.fd, DRM_IOCTL_MODE_SETCRTC, &new) ? errno : 0;

	ioctl(kms.fd, DRM_IOCTL_MODE_RMFB, error ? &new.fb_id : &old.fb_id);
	if (error)
		die("cannot set %s: %s", mode, strerror(error));
	keep_device();
}

static void list_modes(void)
{
	read_connector(true);
	for (uint32_t i = 0; i < kms.mode_count; i++)
		printf("%s@%.2f\n", kms.modes[i].name, refresh(&kms.modes[i]));
}

/* Returns the property's index. Only an enumeration keeps its count of names. */
static uint32_t find_property(const char *name, struct drm_mode_get_property *property,
			      struct drm_mode_property_enum *names)
{
	read_connector(false);

	for (uint32_t i = 0; i < kms.property_count; i++) {
		*property = (struct drm_mode_get_property){
			.prop_id = kms.properties[i],
			.enum_blob_ptr = POINTER(names),
			.count_enum_blobs = MAX_ENUMS,
		};
		call(DRM_IOCTL_MODE_GETPROPERTY, property, "read a property");
		if (!(property->flags & DRM_MODE_PROP_ENUM) ||
		    property->count_enum_blobs > MAX_ENUMS)
			property->count_enum_blobs = 0;
		if (!strcmp(property->name, name))
			return i;
	}

	die("the connector has no property '%s'", name);
}

static void get_property(const char *name)
{
	struct drm_mode_property_enum names[MAX_ENUMS];
	struct drm_mode_get_property property;
	uint32_t index = find_property(name, &property, names);

	for (uint32_t i = 0; i < property.count_enum_blobs; i++) {
		if (names[i].value == kms.values[index]) {
			puts(names[i].name);
			return;
		}
	}
	printf("%llu\n", (unsigned long long)kms.values[index]);
}

static struct drm_mode_connector_set_property parse_setting(const char *name, const char *text)
{
	struct drm_mode_connector_set_property set = { .connector_id = kms.connector };
	struct drm_mode_property_enum names[MAX_ENUMS];
	struct drm_mode_get_property property;
	bool known;
	char *end;

	set.prop_id = kms.properties[find_property(name, &property, names)];
	set.value = strtoull(text, &end, 0);
	known = *text && !*end;

	for (uint32_t i = 0; i < property.count_enum_blobs; i++) {
		if (!strcmp(names[i].name, text)) {
			set.value = names[i].value;
			known = true;
		}
	}
	if (!known)
		die("'%s' has no value '%s'", name, text);

	return set;
}

static void set_property(const char *name, const char *text)
{
	struct drm_mode_connector_set_property set = parse_setting(name, text);

	call(DRM_IOCTL_MODE_SETPROPERTY, &set, "set the property");
}

static void test_property(const char *name, const char *text)
{
	struct drm_mode_connector_set_property set = parse_setting(name, text);
	struct drm_set_client_cap atomic = { DRM_CLIENT_CAP_ATOMIC, 1 };
	uint32_t count = 1;
	struct drm_mode_atomic commit = {
		.flags = DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_ATOMIC_ALLOW_MODESET,
		.count_objs = 1,
		.objs_ptr = POINTER(&set.connector_id),
		.count_props_ptr = POINTER(&count),
		.props_ptr = POINTER(&set.prop_id),
		.prop_values_ptr = POINTER(&set.value),
	};
	int error;

	call(DRM_IOCTL_SET_CLIENT_CAP, &atomic, "use atomic commits");
	error = ioctl(kms.fd, DRM_IOCTL_MODE_ATOMIC, &commit) ? errno : 0;

	/* Later commands share this file, and an atomic client is shown more modes. */
	atomic.value = 0;
	call(DRM_IOCTL_SET_CLIENT_CAP, &atomic, "stop using atomic commits");
	if (error)
		die("the driver refuses that change: %s", strerror(error));
}

static void off(void)
{
	struct drm_mode_crtc crtc = {};
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = POINTER(&crtc.crtc_id),
		.count_crtcs = 1,
	};
	char byte = 0;

	if (!borrow_device())
		return;

	/* A device that was unplugged refuses the first call, and has no mode left. */
	if (!ioctl(kms.fd, DRM_IOCTL_MODE_GETRESOURCES, &resources))
		call(DRM_IOCTL_MODE_SETCRTC, &crtc, "end the mode");

	close(kms.fd);
	if (write(kms.holder, &byte, 1) != 1 || read(kms.holder, &byte, 1))
		die("the process that holds the device does not end");
}

int main(int argc, char **argv)
{
	const char *command = argc > 1 ? argv[1] : "";

	if (!strcmp(command, "off") && argc == 2) {
		off();
	} else if (!strcmp(command, "modes") && argc == 2) {
		open_device();
		list_modes();
	} else if (!strcmp(command, "show") && (argc == 3 || argc == 4)) {
		open_device();
		show(argv[2], argv[3]);
	} else if (!strcmp(command, "get") && argc == 3) {
		open_device();
		get_property(argv[2]);
	} else if (!strcmp(command, "set") && argc == 4) {
		open_device();
		set_property(argv[2], argv[3]);
	} else if (!strcmp(command, "test") && argc == 4) {
		open_device();
		test_property(argv[2], argv[3]);
	} else {
		fputs(usage, stderr);
		return 1;
	}

	return 0;
}
