// SPDX-License-Identifier: GPL-2.0
/* Text files as editors save them. */
#include <stdlib.h>
#include <string.h>

#include "text.h"

static size_t put_utf8(char *out, unsigned int code)
{
	static const uint8_t lead[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	out[0] = lead[extra] | code >> 6 * extra;
	for (int i = 1; i <= extra; i++)
		out[i] = 0x80 | (code >> 6 * (extra - i) & 0x3f);
	return extra + 1;
}

/* What Windows editors call "Unicode". */
static size_t from_utf16(char *out, const uint8_t *in, size_t length)
{
	int high = in[0] == 0xff;
	size_t used = 0;

	for (size_t at = 2; at + 1 < length; at += 2) {
		unsigned int code = in[at + high] << 8 | in[at + !high];

		if ((code & 0xfc00) == 0xd800 && at + 3 < length) {
			at += 2;
			code = 0x10000 + ((code & 0x3ff) << 10 | (in[at + high] & 3) << 8 |
					  in[at + !high]);
		}
		used += put_utf8(out + used, code);
	}
	return used;
}

char *text_decode(const char *bytes, size_t *length)
{
	char *text = calloc(*length * 3 / 2 + 1, 1);

	if (!text)
		return NULL;
	if (*length >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2)))
		*length = from_utf16(text, (const uint8_t *)bytes, *length);
	else
		memcpy(text, bytes, *length);
	return text;
}
