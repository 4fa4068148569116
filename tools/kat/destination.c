#include "destination.h"

#include "system.h"

#include <string.h>

int destination_open(output *out, const char *path, int replace, error *e) {
    /* /dev/stdout may lead to a file that the shell has opened, perhaps to append to it. */
    if (!strcmp(path, "-") || (replace && system_is_same_file(stdout, path))) {
        *out = (output){.file = stdout, .name = "standard output"};
        return 0;
    }

    *out = (output){.name = path};
    path_kind kind = system_path_kind(path);
    if (kind == PATH_UNUSABLE) return output_failed(out, e);
    if (kind == PATH_WRITABLE_FILE && !replace) {
        out->guarded = system_open(path, "rb");
        if (!out->guarded) return output_failed(out, e);
    }
    out->is_partial = kind != PATH_SPECIAL;
    out->file = out->is_partial ? partial_open(path) : system_open(path, "wb");
    return out->file ? 0 : destination_close(out, output_failed(out, e), e);
}

int destination_close(output *out, int result, error *e) {
    if (result == 0 && out->guarded && fgetc(out->guarded) != EOF) result = output_in_the_way(out, e);
    if (out->guarded) fclose(out->guarded);
    if (!out->file) return result;

    int failed = 0;
    if (out->file == stdout) failed = fflush(stdout);
    else if (!out->is_partial) failed = fclose(out->file);
    else if (result == 0) failed = partial_keep(out->file);
    else partial_discard(out->file);
    return result == 0 && failed ? output_failed(out, e) : result;
}
