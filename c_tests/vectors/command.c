/* The edge vectors through the wave-sign that is on the PATH. It writes files in the current folder. */
#include "vectors.h"

enum { SUCCESS, BAD_SIGNATURE, OTHER_ERROR };

/* A SubjectPublicKeyInfo, as in docs/key-files.md. */
static void write_public_key(const group *g) {
    uint8_t number = 1;
    while (wave_set_by_index(number - 1u) != g->set) number++;
    uint8_t algorithm[] = {0x30, 0x24, 0x06, 0x22, 0x2a, 0x86, 0x48, 0x86, 0xf7, 0x14, 0x01, 0xbe, 0x40,
                           0x93, 0x7a, 0x81, 0xb2, 0x59, 0x82, 0x90, 0x24, 0x82, 0xeb, 0x69, 0x81, 0x98,
                           0x28, 0x82, 0x8a, 0x76, 0xdc, 0x95, 0x63, 0x83, 0x90, 0x81, 0x3c, number};
#define DER_LENGTH(len) 0x83, (uint8_t)((len) >> 16), (uint8_t)((len) >> 8), (uint8_t)(len)
    uint8_t bit_string[] = {0x03, DER_LENGTH(1 + g->key.len), 0};
    uint8_t sequence[] = {0x30, DER_LENGTH(sizeof algorithm + sizeof bit_string + g->key.len)};
    const buffer parts[] = {
        {sequence, sizeof sequence}, {algorithm, sizeof algorithm}, {bit_string, sizeof bit_string}, g->key};
    write_file("key.pub", parts, COUNT_OF(parts));
}

/* The exit status stands for libwave's code. */
static void expect_status(const char *way, const test_case *test, int status) {
    expect_verdict(way, test, status == SUCCESS);
    if (status != SUCCESS && test->code != WAVE_OK)
        CHECK(status == (test->code == WAVE_ERR_SIGNATURE ? BAD_SIGNATURE : OTHER_ERROR));
}

static int verify(const char *key, const char *context) {
    return run_program((const char *[]){"wave-sign", "verify", "--key", key, "--context", context, "file", NULL});
}

static void run_group(const group *g) {
    write_public_key(g);
    int compact_status =
        run_program((const char *[]){"wave-sign", "compact", "--key", "key.pub", "--out", "key.compact", NULL});

    for (const test_case *test = g->cases; test < g->end; test++) {
        /* No argument can hold a NUL. */
        if (memchr(test->ctx.bytes, 0, test->ctx.len)) continue;
        char *context = strndup((const char *)test->ctx.bytes, test->ctx.len);
        CHECK(context);
        write_file("file", &test->msg, 1);
        write_file("file.sig", &test->sig, 1);
        write_file("file.hint", &test->hint, 1);

        expect_status("wave-sign, public key", test, verify("key.pub", context));
        int status = compact_status == SUCCESS ? verify("key.compact", context) : compact_status;
        expect_status("wave-sign, compact key", test, status);
        free(context);
    }
    remove("key.compact");
}

int main(int argc, char **argv) { return run_vectors(argc, argv, run_group); }
