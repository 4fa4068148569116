#include "commands.h"
#include "destination.h"
#include "pipeline.h"

typedef struct {
    const options *options;
    const wave_set *set;
    /* 0 for all that the file of requests has. */
    size_t count;
    input *requests;
    wave_drbg drbg;
    output out;
} run;

static int take(void *context, job *j, error *e) {
    run *r = context;
    if (r->count && j->index == r->count) return 0;
    int got = r->requests ? reader_next(&r->requests->reader, &j->given, e)
              : requests_next(&r->drbg, j->index, &j->given, e) ? -1
                                                                : 1;
    if (got == 0 && r->count)
        return fail(e, STATUS_UNUSABLE, "%s has %zu requests, fewer than --count",
                    r->requests->reader.in.name, j->index);
    j->fraction = r->count ? (double)(j->index + 1) / (double)r->count : input_fraction(r->requests);
    return got;
}

static int work(void *context, job *j, error *e) {
    const run *r = context;
    int opens = record_respond(r->set, &j->given, &j->given, e) ? -1 : record_opens(r->set, &j->given, e);
    if (opens == 0)
        return fail(e, STATUS_MISMATCH, "count = %zu: sm does not open", j->given.fields[COUNT].size);
    return opens < 0 ? -1 : 0;
}

/* NIST's format has an empty line after each record, and liboqs's only between them. */
static int finish(void *context, const job *j, error *e) {
    run *r = context;
    int liboqs = r->options->liboqs;
    if (liboqs && j->index > 0 && output_text(&r->out, "\n", e)) return -1;
    if (output_record(&r->out, &j->given, FIELDS, e)) return -1;
    return liboqs ? 0 : output_text(&r->out, "\n", e);
}

static int write_requests(const char *path, size_t count, error *e) {
    output out;
    if (destination_open(&out, path, 0, e)) return -1;
    wave_drbg drbg;
    requests_start(&drbg);
    record r = {0};
    int failed = 0;
    for (size_t i = 0; i < count && !failed; i++)
        failed =
            requests_next(&drbg, i, &r, e) || output_record(&out, &r, PK, e) || output_text(&out, "\n", e);
    record_free(&r);
    return destination_close(&out, -failed, e);
}

int generate(const options *o, input *requests, error *e) {
    run r = {.options = o,
             .set = requests ? requests->reader.set : o->set,
             .count = o->count,
             .requests = requests};
    if (!r.set) r.set = wave_set_by_name("wave822");
    if (!r.count && !requests) r.count = 100;
    requests_start(&r.drbg);

    char req[64], rsp[64], heading[64];
    snprintf(req, sizeof req, "PQCsignKAT_%zu.req", wave_secret_key_bytes(r.set));
    snprintf(rsp, sizeof rsp, "PQCsignKAT_%zu.rsp", wave_secret_key_bytes(r.set));
    snprintf(heading, sizeof heading, "# %s\n\n", wave_set_algname(r.set));

    if (destination_open(&r.out, o->out ? o->out : rsp, o->out != NULL, e)) return -1;
    progress shown = progress_start(o->progress);
    size_t done = 0;
    int failed = (!o->liboqs && output_text(&r.out, heading, e)) ||
                 pipeline_run(&(stages){take, work, finish, &r}, o->jobs, &shown, &done, e);
    if (destination_close(&r.out, -failed, e)) return -1;

    if (o->out) return 0;
    if (!requests && write_requests(req, done, e)) return -1;
    printf("wrote %zu record%s of %s to %s\n", done, done == 1 ? "" : "s", wave_set_name(r.set), rsp);
    return 0;
}
