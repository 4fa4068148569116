#include "reader.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

void reader_start(reader *rd, FILE *file, const char *name, int responses, const wave_set *set) {
    memset(rd, 0, sizeof *rd);
    lines_start(&rd->in, file, name);
    rd->responses = responses;
    rd->set = set;
}

void reader_free(reader *rd) { lines_free(&rd->in); }

/* A stretch of the current line. */
typedef struct {
    char *start, *end;
} span;

static size_t length(span s) { return (size_t)(s.end - s.start); }

/* Takes off blanks, among them UTF-8's byte-order mark and no-break space. */
static span trimmed(span s) {
    static const char *const blanks[] = {" ", "\t", "\f", "\xef\xbb\xbf", "\xc2\xa0"};
    for (size_t before = 0; before != length(s);) {
        before = length(s);
        for (size_t i = 0; i < sizeof blanks / sizeof *blanks; i++) {
            size_t len = strlen(blanks[i]);
            if (length(s) >= len && !memcmp(s.start, blanks[i], len)) s.start += len;
            if (length(s) >= len && !memcmp(s.end - len, blanks[i], len)) s.end -= len;
        }
    }
    return s;
}

/* The current line, without its comment. */
static span content(const lines *in) {
    char *hash = memchr(in->text, '#', in->len);
    return trimmed((span){in->text, hash ? hash : in->text + in->len});
}

/* A comment before the first record may name the set. */
static int take_heading(reader *rd, error *e) {
    char *hash = memchr(rd->in.text, '#', rd->in.len);
    if (!hash) return 0;
    span name = trimmed((span){hash + 1, rd->in.text + rd->in.len});
    *name.end = 0;
    const wave_set *named = wave_set_by_name(name.start);
    if (named && rd->set && named != rd->set && rd->responses)
        return lines_fail(&rd->in, rd->in.number, e, "the heading names %s, not %s", wave_set_name(named),
                          wave_set_name(rd->set));
    if (!rd->set) rd->set = named;
    return 0;
}

int reader_heading(reader *rd, error *e) {
    int got;
    while ((got = lines_next(&rd->in, e)) > 0 && length(content(&rd->in)) == 0)
        if (take_heading(rd, e)) return -1;
    if (got == 0) return lines_fail(&rd->in, rd->in.number, e, "the file ends with no record in it");
    rd->held = 1;
    return got < 0 ? -1 : 0;
}

/* Splits `name = value`. Returns the field, or -1. */
static int split(const lines *in, span *value, error *e) {
    span line = content(in);
    char *equals = memchr(line.start, '=', length(line));
    if (!equals)
        return lines_fail(in, in->number, e, "expected 'name = value': the line is cut, wrapped or stray");
    span name = trimmed((span){line.start, equals});
    *value = trimmed((span){equals + 1, line.end});
    for (int id = 0; id < FIELDS; id++)
        if (length(name) == strlen(field_names[id]) &&
            !strncasecmp(name.start, field_names[id], length(name)))
            return id;
    return lines_fail(in, in->number, e,
                      "unknown field: expected count, seed, mlen, msg, pk, sk, smlen or sm");
}

static int parse_number(const lines *in, const char *name, span value, field *f, error *e) {
    if (length(value) == 0) return lines_fail(in, in->number, e, "%s has no value", name);
    f->size = 0;
    for (const char *c = value.start; c < value.end; c++) {
        if (!isdigit((unsigned char)*c))
            return lines_fail(in, in->number, e, "%s is not a whole number", name);
        if (f->size > (SIZE_MAX - 9) / 10) return lines_fail(in, in->number, e, "%s is too large", name);
        f->size = 10 * f->size + (size_t)(*c - '0');
    }
    return 0;
}

static int parse_hex(const lines *in, const char *name, span value, field *f, error *e) {
    /* Each digit's value, plus 1. */
    static const uint8_t digits[256] = {
        ['0'] = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, ['A'] = 11, 12, 13, 14, 15, 16, ['a'] = 11, 12, 13, 14, 15, 16,
    };
    const unsigned char *text = (const unsigned char *)value.start;
    for (size_t i = 0; i < length(value); i++)
        if (!digits[text[i]])
            return lines_fail(in, in->number, e, "character %zu of %s is not a hex digit", i + 1, name);
    if (length(value) % 2)
        return lines_fail(in, in->number, e, "%s has an odd number of hex digits: is the file cut?", name);
    if (field_resize(f, length(value) / 2, e)) return -1;
    for (size_t i = 0; i < f->size; i++)
        f->bytes[i] = (uint8_t)(16 * digits[text[2 * i]] + digits[text[2 * i + 1]] - 17);
    return 0;
}

/* `why` finishes "but ... <size>". */
static int expect_size(const reader *rd, record *r, field_id id, size_t size, const char *why, error *e) {
    field *f = &r->fields[id];
    /* NIST's generator writes an empty value as 00. */
    if (size == 0 && f->size == 1 && f->bytes[0] == 0) f->size = 0;
    if (f->size == size) return 0;
    return lines_fail(&rd->in, f->line, e, "%s has %zu bytes, but %s %zu%s", field_names[id], f->size, why,
                      size, f->size < size ? ": is the file cut?" : "");
}

static int find_set(reader *rd, const record *r, error *e) {
    const field *f = r->fields;
    for (size_t i = 0; !rd->set && wave_set_by_index(i); i++) {
        const wave_set *set = wave_set_by_index(i);
        if (f[PK].size == wave_public_key_bytes(set) && f[SK].size == wave_secret_key_bytes(set))
            rd->set = set;
    }
    if (rd->set) return 0;
    return lines_fail(&rd->in, f[PK].line, e, "no set has a pk of %zu bytes and an sk of %zu", f[PK].size,
                      f[SK].size);
}

/* `last` is the record's last line. */
static int check_whole(reader *rd, record *r, unsigned long last, error *e) {
    const field *f = r->fields;
    /* A request may leave out its four empty fields, but then all requests do. */
    for (int id = PK; id < FIELDS; id++) rd->had_blanks |= f[id].line != 0;
    for (int id = 0; id < (rd->responses || rd->had_blanks ? FIELDS : PK); id++)
        if (!f[id].line)
            return lines_fail(&rd->in, last, e,
                              "the record with count = %zu ends with no %s: is the file cut?", f[COUNT].size,
                              field_names[id]);

    if (expect_size(rd, r, SEED, WAVE_DRBG_SEED_BYTES, "a seed has", e) ||
        expect_size(rd, r, MSG, f[MLEN].size, "mlen is", e))
        return -1;
    if (!rd->responses) return 0;
    if (find_set(rd, r, e)) return -1;
    char has[64];
    snprintf(has, sizeof has, "%s has", wave_set_name(rd->set));
    if (expect_size(rd, r, PK, wave_public_key_bytes(rd->set), has, e) ||
        expect_size(rd, r, SK, wave_secret_key_bytes(rd->set), has, e))
        return -1;
    return expect_size(rd, r, SM, f[SMLEN].size, "smlen is", e);
}

static int take_field(const reader *rd, record *r, field_id id, span value, error *e) {
    const lines *in = &rd->in;
    const char *name = field_names[id];
    if (id != COUNT && !r->fields[COUNT].line)
        return lines_fail(in, in->number, e, "%s comes before any count", name);
    if (r->fields[id].line) return lines_fail(in, in->number, e, "a second %s in one record", name);
    r->fields[id].line = in->number;
    if (id >= PK && !rd->responses) return 0;
    if (id >= PK && length(value) == 0)
        return lines_fail(in, in->number, e, "%s has no value: is this a request file, or is it cut?", name);
    return (field_is_number(id) ? parse_number : parse_hex)(in, name, value, &r->fields[id], e);
}

int reader_next(reader *rd, record *r, error *e) {
    for (int id = 0; id < FIELDS; id++) r->fields[id].line = 0;
    unsigned long last = 0;
    int got;
    while ((got = rd->held ? 1 : lines_next(&rd->in, e)) > 0) {
        rd->held = 0;
        if (length(content(&rd->in)) == 0) continue;
        span value;
        int id = split(&rd->in, &value, e);
        if (id < 0) return -1;
        if (id == COUNT && last) {
            rd->held = 1;
            break;
        }
        if (take_field(rd, r, (field_id)id, value, e)) return -1;
        last = rd->in.number;
    }
    if (got < 0 || (last && check_whole(rd, r, last, e))) return -1;
    return last != 0;
}
