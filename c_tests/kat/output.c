#include "output.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIECE = 1 << 15 };

static char temporary[PATH_MAX];
static volatile sig_atomic_t temporary_exists;

static void remove_and_die(int number) {
    if (temporary_exists) unlink(temporary);
    signal(number, SIG_DFL);
    raise(number);
}

static void handle_signals(void) {
    const int fatal[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        if (signal(fatal[i], remove_and_die) == SIG_IGN) signal(fatal[i], SIG_IGN);
}

static int cannot_write(const output *out, error *e) {
    return fail(e, STATUS_UNUSABLE, "cannot write %s: %s", out->name, strerror(errno));
}

static int in_the_way(const output *out, error *e) {
    return fail(e, STATUS_UNUSABLE, "%s exists with other contents: move it, or name a file with --out",
                out->name);
}

static FILE *open_temporary(const char *target, mode_t mode) {
    errno = ENAMETOOLONG;
    if (snprintf(temporary, sizeof temporary, "%s.partial-XXXXXX", target) >= (int)sizeof temporary)
        return NULL;
    int fd = mkstemp(temporary);
    if (fd < 0) return NULL;
    temporary_exists = 1;
    fchmod(fd, mode); /* Some file systems have no modes. */
    return fdopen(fd, "wb");
}

int output_open(output *out, const char *path, int replace, error *e) {
    struct stat old;
    int exists = stat(path, &old) == 0;
    *out = (output){.name = path};
    handle_signals();
    if (!strcmp(path, "-")) {
        *out = (output){.file = stdout, .name = "standard output"};
    } else if (exists && !S_ISREG(old.st_mode)) {
        out->file = fopen(path, "wb");
    } else if (!exists || access(path, W_OK) == 0) {
        mode_t mask = umask(0);
        umask(mask);
        out->target = exists ? realpath(path, NULL) : strdup(path);
        if (exists && !replace) out->guarded = fopen(path, "rb");
        if (out->target && (out->guarded || !exists || replace))
            out->file = open_temporary(out->target, exists ? old.st_mode & 0777 : 0666 & ~mask);
    }
    return out->file ? 0 : output_close(out, cannot_write(out, e), e);
}

static int write_piece(output *out, const char *piece, size_t len, error *e) {
    char old[PIECE];
    if (out->guarded && memcmp(old, piece, fread(old, 1, len, out->guarded)) != 0) return in_the_way(out, e);
    return fwrite(piece, 1, len, out->file) == len ? 0 : cannot_write(out, e);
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

int output_close(output *out, int result, error *e) {
    if (result == 0 && out->guarded && fgetc(out->guarded) != EOF) result = in_the_way(out, e);
    if (result == 0 && (fflush(out->file) || (out->target && fsync(fileno(out->file)))))
        result = cannot_write(out, e);
    if (out->file && out->file != stdout && fclose(out->file) && result == 0) result = cannot_write(out, e);
    if (result == 0 && out->target && rename(temporary, out->target)) result = cannot_write(out, e);
    if (result != 0 && temporary_exists) unlink(temporary);
    temporary_exists = 0;
    if (out->guarded) fclose(out->guarded);
    free(out->target);
    return result;
}
