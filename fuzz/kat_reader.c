/* What wave-kat's reader accepts, it accepts again when written out, as the same records. What it
 * refuses gets a message with a line. */
#include "../tools/kat/output.h"
#include "../tools/kat/reader.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* Keys of a few bytes, so that the fuzzer can write whole responses. */
size_t __wrap_wave_public_key_bytes(const wave_set *set) {
    return wave_nist_level(set) + !wave_nist_level(set);
}
size_t __wrap_wave_secret_key_bytes(const wave_set *set) { return 1 + (wave_context_bytes(set) > 0); }

/* The records in NIST's form, or NULL if the reader refuses them. */
static char *rewritten(const void *data, size_t size, int responses) {
    static reader rd;
    char *text;
    size_t len;
    record r = {0};
    error e;
    output out = {.file = open_memstream(&text, &len)};
    FILE *file = fmemopen((void *)data, size, "rb");
    reader_start(&rd, file, "input", responses, NULL);
    int got = reader_heading(&rd, &e);
    while (got >= 0 && (got = reader_next(&rd, &r, &e)) > 0) {
        assert(r.fields[SEED].size == WAVE_DRBG_SEED_BYTES && r.fields[MSG].size == r.fields[MLEN].size);
        assert(output_record(&out, &r, responses ? FIELDS : PK, &e) == 0);
    }
    assert(got == 0 ? ftell(out.file) > 0 : e.status == STATUS_UNUSABLE && strstr(e.text, "input: line "));
    fclose(out.file), fclose(file), reader_free(&rd), record_free(&r);
    return got == 0 ? text : (free(text), NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    for (int responses = 0; responses < 2 && size > 0; responses++) {
        char *once = rewritten(data, size, responses),
             *twice = once ? rewritten(once, strlen(once), responses) : NULL;
        assert(!once || (twice && !strcmp(once, twice)));
        free(once), free(twice);
    }
    return 0;
}
