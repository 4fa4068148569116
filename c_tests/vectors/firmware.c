/* The edge vectors through the firmware library. It writes files in the current folder.
 *
 * RUN_DEVICE, in the environment, is the shell command that starts device.c under qemu.
 */
#include "job.h"
#include "vectors.h"

#define TEXT(number) #number
#define COMMAND(address) "eval \"${RUN_DEVICE:?}\" -device loader,file=job,force-raw=on,addr=" TEXT(address)

/* The next verdict, among whatever qemu itself has printed. */
static int read_code(const char **output) {
    const char *text = strstr(*output, VERDICT_MARK);
    CHECK(text);
    text += strlen(VERDICT_MARK);
    size_t len = strcspn(text, "\n");
    *output = text + len;

    int code = WAVE_OK;
    while (strlen(wave_strerror(code)) != len || strncmp(text, wave_strerror(code), len))
        CHECK(--code >= WAVE_ERR_STATE);
    return code;
}

static void write_job(const group *g, buffer compact_key, const test_case *test) {
    job_heading heading = {0};
    const buffer parts[1 + JOB_PARTS] = {
        {(uint8_t *)&heading, sizeof heading}, test->msg, test->ctx, test->sig, test->hint, compact_key, g->key};
    strcpy(heading.set, wave_set_name(g->set));
    for (int i = 0; i < JOB_PARTS; i++) heading.len[i] = (uint32_t)parts[1 + i].len;
    write_file("job", parts, COUNT_OF(parts));
}

static void run_group(const group *g) {
    buffer compact_key;
    if (make_compact_key(g, &compact_key) != WAVE_OK) compact_key.len = 0;

    for (const test_case *test = g->cases; test < g->end; test++) {
        write_job(g, compact_key, test);
        int status = run_program((const char *[]){"sh", "-c", COMMAND(JOB_ADDRESS), NULL});
        buffer output = read_file(".", "output", "");
        const char *lines = (const char *)output.bytes;
        if (status != 0) fprintf(stderr, "case %d: %s", test->id, lines);
        CHECK(status == 0);

        expect_code("firmware, streamed", test, read_code(&lines));
        if (compact_key.len) expect_code("firmware, compact", test, read_code(&lines));
        free(output.bytes);
    }
    free(compact_key.bytes);
}

int main(int argc, char **argv) { return run_vectors(argc, argv, run_group); }
