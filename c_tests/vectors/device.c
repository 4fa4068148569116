/* Runs on the board of examples/firmware/. It verifies one job in both ways, and prints the two verdicts. */
#include "../../examples/firmware/board.h"
#include "job.h"
#include "no_heap.h"

#define PART(name) parts[name], job->len[name]

static void print_code(int code) {
    board_print(VERDICT_MARK);
    board_print(wave_strerror(code));
    board_print("\n");
}

int main(void) {
    const job_heading *job = (const job_heading *)JOB_ADDRESS;
    const wave_set *set = wave_set_by_name(job->set);
    const uint8_t *parts[JOB_PARTS];
    parts[0] = (const uint8_t *)(job + 1);
    for (int i = 1; i < JOB_PARTS; i++) parts[i] = parts[i - 1] + job->len[i - 1];

    uint8_t digest[WAVE_DIGEST_BYTES];
    int code = hash(digest, set, PART(JOB_MSG), PART(JOB_CTX));
    if (code != WAVE_OK) {
        print_code(code);
        print_code(code);
        return 0;
    }
    print_code(verify_streamed(set, PART(JOB_SIG), digest, PART(JOB_PUBLIC_KEY), NULL));
    print_code(verify_compact(set, PART(JOB_SIG), digest, PART(JOB_COMPACT_KEY), PART(JOB_HINT)));
    return 0;
}
