#include "decoder.h"

#include <assert.h>
#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "gibberish.h"
#include "macros.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define SHIFT_TO_KANJI "\033$B"
#define CONVERT_ADVICE "convert it first, as with 'iconv -f GBK' or 'iconv -f CP1251'"

/* Both cursors move on as characters are decoded. */
struct stream {
	const char *next, *end;
	const char *text;
	char *out;
	bool is_last;
};

static size_t count_lines(const char *text, const char *end)
{
	size_t count = 0;

	for (; text < end; text++)
		count += *text == '\n';
	return count;
}

static bool has_warned(const struct decoder *decoder)
{
	return decoder->warning.message[0] != '\0';
}

static size_t line_at(const struct decoder *decoder, const struct stream *stream, const char *place)
{
	return decoder->lines + count_lines(stream->text, place) + 1;
}

static void put_replacement(struct decoder *decoder, struct stream *stream, const char *encoding)
{
	if (!has_warned(decoder))
		error_format(
			&decoder->warning,
			"line %zu is not valid %s; if its encoding is another, " CONVERT_ADVICE,
			line_at(decoder, stream, stream->out), encoding);
	stream->out += utf8_encode(UTF8_REPLACEMENT, stream->out);
}

/* unit is the size of the encoding's smallest character. */
static int convert(struct decoder *decoder, struct stream *stream, const char *encoding,
                   size_t unit)
{
	iconv_t converter = iconv_open("UTF-8", encoding);

	if ((intptr_t)converter == -1)
		return negative_errno();
	while (stream->next < stream->end) {
		size_t size = stream->end - stream->next;
		size_t room = 3 * size;

		if (iconv(converter, (char **)&stream->next, &size, &stream->out, &room) !=
		            (size_t)-1 ||
		    (errno == EINVAL && !stream->is_last))
			break;
		put_replacement(decoder, stream, unit == 1 ? "UTF-8" : encoding);
		stream->next += MIN(unit, size);
	}
	iconv_close(converter);
	return 0;
}

static void copy_utf8(struct decoder *decoder, struct stream *stream)
{
	while (stream->next < stream->end) {
		const char *start = stream->next;
		uint32_t character = utf8_next(&stream->next, stream->end);

		if (character == UTF8_REPLACEMENT && !utf8_is_valid(start, stream->next - start))
			put_replacement(decoder, stream, "UTF-8");
		else
			stream->out += utf8_encode(character, stream->out);
	}
}

/* Windows-1252 almost never forms a UTF-8 character by chance. */
static bool has_utf8_character(const char *data, const char *end)
{
	while (data < end) {
		uint32_t character = utf8_next(&data, end);

		if (character > 0x7F && character != UTF8_REPLACEMENT)
			return true;
	}
	return false;
}

/* Where a last character starts that is not complete; otherwise end. */
static const char *find_cut_character(const char *data, const char *end)
{
	for (const char *last = end; last > data && end - last < UTF8_MAX - 1;) {
		last--;
		if (!utf8_is_continuation(*last))
			return utf8_character_size(*last) > (size_t)(end - last) ? last : end;
	}
	return end;
}

static int decode_bytes(struct decoder *decoder, struct stream *stream)
{
	const char *gibberish;
	int r;

	if (!stream->is_last)
		stream->end = find_cut_character(stream->next, stream->end);

	if (!has_warned(decoder) && memmem(stream->next, stream->end - stream->next, SHIFT_TO_KANJI,
	                                   strlen(SHIFT_TO_KANJI)))
		error_format(&decoder->warning, "its encoding is ISO-2022-JP; convert it first, "
		                                "with 'iconv -f ISO-2022-JP'");

	/* A script that cuts one name short in mid-character must not spoil all its text. */
	decoder->has_seen_utf8 |= has_utf8_character(stream->next, stream->end);
	if (decoder->has_seen_utf8 || utf8_is_valid(stream->next, stream->end - stream->next)) {
		copy_utf8(decoder, stream);
		return 0;
	}

	r = convert(decoder, stream, "WINDOWS-1252", 1);
	gibberish = gibberish_find(stream->text, stream->out);
	if (gibberish && !has_warned(decoder))
		error_format(&decoder->warning,
		             "line %zu is not UTF-8, so its encoding is taken for Windows-1252; "
		             "if it is another, " CONVERT_ADVICE,
		             line_at(decoder, stream, gibberish));
	return r;
}

static bool starts_with(const char *data, size_t size, const char *prefix, size_t length)
{
	return size >= length && memcmp(data, prefix, length) == 0;
}

/* A newline or a space has a NUL for its other half, and NULs are rare in the opposite place. */
static bool looks_like_utf16(const char *data, size_t size, size_t high_half)
{
	size_t blanks = 0;
	size_t nuls[2] = { 0 };

	/* The kernel ends some of its lines of text with a NUL. */
	if (memchr(data, '\0', size) == data + size - 1 && utf8_is_valid(data, size))
		return false;
	for (size_t i = 0; i + 1 < size; i += 2) {
		char high = data[i + high_half];
		char low = data[i + 1 - high_half];

		blanks += !high && (low == '\n' || low == ' ');
		nuls[0] += !high;
		nuls[1] += !low;
	}
	return blanks > 0 && nuls[0] > 4 * nuls[1];
}

/* iconv's name for the kind of UTF-16 or UTF-32 that data starts as, or NULL for any other text. */
static const char *find_wide_encoding(const char *data, size_t size)
{
	if (starts_with(data, size, "\xFF\xFE\0\0", 4))
		return "UTF-32LE";
	if (starts_with(data, size, "\0\0\xFE\xFF", 4))
		return "UTF-32BE";
	if (starts_with(data, size, "\xFF\xFE", 2))
		return "UTF-16LE";
	if (starts_with(data, size, "\xFE\xFF", 2))
		return "UTF-16BE";
	if (size < 2 || size % 2 != 0)
		return NULL;

	/* With no byte-order mark, go by the NULs that pad ASCII characters. */
	if (size % 4 == 0 && data[0] && !data[2] && !data[3])
		return "UTF-32LE";
	if (size % 4 == 0 && !data[0] && !data[1] && data[3])
		return "UTF-32BE";
	if (looks_like_utf16(data, size, 1))
		return "UTF-16LE";
	if (looks_like_utf16(data, size, 0))
		return "UTF-16BE";
	if (!data[0] != !data[1])
		return data[0] ? "UTF-16LE" : "UTF-16BE";
	return NULL;
}

/* A short start that is plain ASCII must not wait, as it may be all that comes for a while. */
static bool can_tell_encoding(const struct stream *stream)
{
	size_t size = stream->end - stream->next;

	if (stream->is_last || size >= UTF8_MAX)
		return true;
	return size > 0 && !memchr(stream->next, '\0', size) && (uint8_t)stream->next[0] < 0xFE;
}

/* Until the end, a character of four bytes or of two may be cut short. */
static const char *detect_wide_encoding(const struct stream *stream)
{
	size_t size = stream->end - stream->next;
	const char *encoding;

	if (stream->is_last)
		return find_wide_encoding(stream->next, size);
	encoding = find_wide_encoding(stream->next, size - size % 4);
	return encoding ? encoding : find_wide_encoding(stream->next, size - size % 2);
}

static int decode(struct decoder *decoder, struct stream *stream)
{
	if (!decoder->has_started) {
		if (!can_tell_encoding(stream))
			return 0;
		decoder->wide_encoding = detect_wide_encoding(stream);
		decoder->has_started = true;
	}
	if (!decoder->wide_encoding)
		return decode_bytes(decoder, stream);
	return convert(decoder, stream, decoder->wide_encoding,
	               strstr(decoder->wide_encoding, "16") ? 2 : 4);
}

/* Files that were joined have one in the middle too, where a terminal would give it a cell. */
static size_t drop_byte_order_marks(char *text, size_t length)
{
	size_t mark_size = strlen(BYTE_ORDER_MARK);
	size_t kept = 0;

	for (size_t i = 0; i < length;) {
		if (length - i >= mark_size && memcmp(text + i, BYTE_ORDER_MARK, mark_size) == 0)
			i += mark_size;
		else
			text[kept++] = text[i++];
	}
	return kept;
}

int decoder_feed(struct decoder *decoder, const char *data, size_t size, bool is_last, char *text,
                 size_t *length)
{
	size_t total = decoder->held_size + size;
	AUTO_FREE char *joined = malloc(total + 1);
	struct stream stream = {
		.next = joined, .end = joined + total, .text = text, .out = text, .is_last = is_last
	};
	int r;

	if (!joined)
		return -ENOMEM;
	memcpy(joined, decoder->held, decoder->held_size);
	memcpy(joined + decoder->held_size, data, size);
	r = decode(decoder, &stream);
	if (r < 0)
		return r;

	decoder->held_size = joined + total - stream.next;
	assert(decoder->held_size < UTF8_MAX);
	memcpy(decoder->held, stream.next, decoder->held_size);
	decoder->lines += count_lines(text, stream.out);
	*length = drop_byte_order_marks(text, stream.out - text);
	return 0;
}
