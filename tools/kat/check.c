#include "commands.h"
#include "pipeline.h"

static int take(void *context, job *j, error *e) {
    input *responses = context;
    int got = reader_next(&responses->reader, &j->given, e);
    j->fraction = input_fraction(responses);
    return got;
}

/* Describes how a field differs, or returns 0. */
static int differs(field_id id, const field *given, const field *computed, char *how, size_t room) {
    if (field_is_number(id))
        return given->size != computed->size &&
               snprintf(how, room, "(%zu, expected %zu)", given->size, computed->size);
    for (size_t i = 0; i < given->size; i++)
        if (given->bytes[i] != computed->bytes[i])
            return snprintf(how, room, "at byte %zu (%02X, expected %02X)", i, given->bytes[i],
                            computed->bytes[i]);
    return 0;
}

static int work(void *context, job *j, error *e) {
    /* The set is settled by the time that the first job is taken. */
    const reader *rd = &((const input *)context)->reader;
    const field *given = j->given.fields;
    int opens =
        record_respond(rd->set, &j->given, &j->computed, e) ? -1 : record_opens(rd->set, &j->given, e);
    if (opens < 0) return -1;

    /* The reader has checked the keys' lengths, and smlen comes before sm. */
    char how[96];
    for (field_id id = PK; id < FIELDS; id++)
        if (differs(id, &given[id], &j->computed.fields[id], how, sizeof how))
            return fail(e, STATUS_MISMATCH, "%s: line %lu: count = %zu: %s differs %s; the signed message %s",
                        rd->in.name, given[id].line, given[COUNT].size, field_names[id], how,
                        opens ? "opens" : "does not open");
    if (opens) return 0;
    return fail(e, STATUS_MISMATCH, "%s: line %lu: count = %zu: sm does not open", rd->in.name,
                given[SM].line, given[COUNT].size);
}

int check(const options *o, input *responses, error *e) {
    progress shown = progress_start(o->progress);
    size_t done;
    if (pipeline_run(&(stages){take, work, NULL, responses}, o->jobs, &shown, &done, e)) return -1;
    printf("%s: %zu record%s of %s: OK\n", responses->reader.in.name, done, done == 1 ? "" : "s",
           wave_set_name(responses->reader.set));
    return 0;
}
