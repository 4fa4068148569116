#include "output.h"

#include <errno.h>
#include <string.h>

enum { PIECE = 1 << 15 };

int output_failed(const output *out, error *e) {
    return fail(e, STATUS_UNUSABLE, "cannot write %s: %s", out->name, strerror(errno));
}

int output_in_the_way(const output *out, error *e) {
    return fail(e, STATUS_UNUSABLE, "%s exists with other contents: move it, or name a file with --out",
                out->name);
}

static int write_piece(output *out, const char *piece, size_t len, error *e) {
    char old[PIECE];
    if (out->guarded) {
        size_t old_len = fread(old, 1, len, out->guarded);
        if (ferror(out->guarded)) return output_failed(out, e);
        if (memcmp(old, piece, old_len) != 0) return output_in_the_way(out, e);
    }
    return fwrite(piece, 1, len, out->file) == len ? 0 : output_failed(out, e);
}

int output_text(output *out, const char *text, error *e) { return write_piece(out, text, strlen(text), e); }

static int write_hex(output *out, const field *f, error *e) {
    if (f->size == 0) return output_text(out, "00", e);
    char piece[PIECE];
    for (size_t done = 0; done < f->size; done += PIECE / 2) {
        size_t len = f->size - done < PIECE / 2 ? f->size - done : PIECE / 2;
        for (size_t i = 0; i < len; i++) {
            piece[2 * i] = "0123456789ABCDEF"[f->bytes[done + i] >> 4];
            piece[2 * i + 1] = "0123456789ABCDEF"[f->bytes[done + i] & 15];
        }
        if (write_piece(out, piece, 2 * len, e)) return -1;
    }
    return 0;
}

int output_record(output *out, const record *r, field_id filled, error *e) {
    for (field_id id = COUNT; id < FIELDS; id++) {
        int is_hex = id < filled && !field_is_number(id);
        char start[64];
        if (id >= filled) snprintf(start, sizeof start, "%s =", field_names[id]);
        else if (is_hex) snprintf(start, sizeof start, "%s = ", field_names[id]);
        else snprintf(start, sizeof start, "%s = %zu", field_names[id], r->fields[id].size);
        if (output_text(out, start, e) || (is_hex && write_hex(out, &r->fields[id], e)) ||
            output_text(out, "\n", e))
            return -1;
    }
    return 0;
}
