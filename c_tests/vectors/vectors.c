#include "vectors.h"

enum { MOST_CASES_IN_A_GROUP = 128, MOST_WAYS = 16 };

/* The set that is being run, and each way's counts for it. */
static const wave_set *set;
static struct tally {
    const char *way;
    int valid, invalid;
} tallies[MOST_WAYS];
static int failures;

static void record(const char *way, const test_case *test, bool is_right, const char *result) {
    struct tally *tally = tallies;
    while (tally->way && strcmp(tally->way, way)) CHECK(++tally < tallies + MOST_WAYS);
    tally->way = way;
    tally->valid += test->code == WAVE_OK;
    tally->invalid += test->code != WAVE_OK;

    if (is_right) {
        tests_passed++;
        return;
    }
    failures++;
    fprintf(stderr, "FAILED %s, %s: case %d (%s): %s\n", wave_set_name(set), way, test->id, test->comment, result);
}

void expect_code(const char *way, const test_case *test, int code) {
    record(way, test, code == test->code, code == WAVE_OK ? "accepted" : wave_strerror(code));
}

void expect_verdict(const char *way, const test_case *test, bool is_accepted) {
    record(way, test, is_accepted == (test->code == WAVE_OK), is_accepted ? "accepted" : "refused");
}

void expect_opened(const char *way, const test_case *test, int status, buffer message) {
    bool is_same = message.len == test->msg.len && !memcmp(message.bytes, SPAN(test->msg));
    expect_verdict(way, test, status == 0 && is_same);
}

static void report_set(void) {
    CHECK(tallies->way);
    for (struct tally *tally = tallies; tally < tallies + MOST_WAYS && tally->way; tally++) {
        CHECK(tally->valid && tally->invalid);
        printf("%s, %s: %d valid and %d invalid cases\n", wave_set_name(set), tally->way, tally->valid,
               tally->invalid);
    }
    memset(tallies, 0, sizeof tallies);
}

bool has_whole_key(const group *g) { return g->key.len == wave_public_key_bytes(g->set); }

int make_compact_key(const group *g, buffer *key) {
    *key = new_buffer(wave_compact_key_bytes(g->set));
    return wave_compact_key(g->set, SPAN(*key), SPAN(g->key), seeded(1));
}

/* This is no parser of JSON. It relies on the order of the generator's fields, and on strings with no escapes. */

/* Moves to just after the next `text`. */
static char *skip_past(char **json, const char *text) {
    char *found = strstr(*json, text);
    CHECK(found);
    return *json = found + strlen(text);
}

/* The first string after `name`, which is ended where it lies. */
static const char *read_string(char **json, const char *name) {
    skip_past(json, name);
    const char *string = skip_past(json, "\"");
    skip_past(json, "\"")[-1] = 0;
    return string;
}

static buffer read_hex(char **json, const char *name) {
    const char *hex = read_string(json, name);
    buffer value = new_buffer(strlen(hex) / 2);
    for (size_t i = 0; i < value.len; i++) {
        char digits[] = {hex[2 * i], hex[2 * i + 1], 0};
        value.bytes[i] = (uint8_t)strtoul(digits, NULL, 16);
    }
    return value;
}

static int error_of(const group *g, const test_case *test) {
    if (!has_whole_key(g)) return WAVE_ERR_LENGTH;
    if (test->ctx.len > wave_context_bytes(g->set)) return WAVE_ERR_CONTEXT;
    return strcmp(test->flag, "InvalidPublicKey") ? WAVE_ERR_SIGNATURE : WAVE_ERR_KEY;
}

static test_case read_case(char **json, const group *g, buffer hints) {
    test_case test = {.id = atoi(skip_past(json, "\"tcId\":"))};
    test.comment = read_string(json, "\"comment\":");
    test.flag = read_string(json, "\"flags\":");
    test.msg = read_hex(json, "\"msg\":");
    test.ctx = read_hex(json, "\"ctx\":");
    test.sig = read_hex(json, "\"sig\":");
    test.code = strcmp(read_string(json, "\"result\":"), "valid") ? error_of(g, &test) : WAVE_OK;

    test.signed_message = new_buffer(test.sig.len + test.msg.len);
    memcpy(test.signed_message.bytes, SPAN(test.sig));
    memcpy(test.signed_message.bytes + test.sig.len, SPAN(test.msg));

    test.hint = new_buffer(wave_hint_bytes(g->set));
    size_t end = (size_t)test.id * test.hint.len;
    CHECK(test.id > 0 && end <= hints.len);
    memcpy(test.hint.bytes, hints.bytes + end - test.hint.len, test.hint.len);
    return test;
}

static void free_case(const test_case *test) {
    free(test->msg.bytes);
    free(test->ctx.bytes);
    free(test->sig.bytes);
    free(test->signed_message.bytes);
    free(test->hint.bytes);
}

/* Returns how many cases it had. */
static int run_group(char **json, const char *folder, buffer hints, void (*run)(const group *)) {
    test_case cases[MOST_CASES_IN_A_GROUP];
    group g = {.set = set, .key = read_file(folder, read_string(json, "\"publicKeyFile\":"), ""), .cases = cases};
    int count = 0;
    /* Another case follows, unless the list ends first. */
    do {
        CHECK(count < MOST_CASES_IN_A_GROUP);
        cases[count++] = read_case(json, &g, hints);
    } while ((*json)[strcspn(*json, "{]")] == '{');
    g.end = cases + count;

    run(&g);
    for (int i = 0; i < count; i++) free_case(&cases[i]);
    free(g.key.bytes);
    return count;
}

static void run_set(const char *folder, void (*run)(const group *)) {
    const char *name = wave_set_name(set);
    buffer file = read_file(folder, name, ".json");
    buffer hints = wave_hint_bytes(set) ? read_file(folder, name, ".hints") : new_buffer(0);

    char *json = (char *)file.bytes;
    CHECK(!strcmp(read_string(&json, "\"algorithm\":"), wave_set_algname(set)));
    int cases_left = atoi(skip_past(&json, "\"numberOfTests\":"));
    while (strstr(json, "\"publicKeyFile\":")) cases_left -= run_group(&json, folder, hints, run);
    CHECK(cases_left == 0);

    report_set();
    free(file.bytes);
    free(hints.bytes);
}

int run_vectors(int argc, char **argv, void (*run)(const group *)) {
    if (argc < 3) {
        fprintf(stderr, "Usage: %s FOLDER SET...\n", argv[0]);
        return 2;
    }
    for (int i = 2; i < argc; i++) {
        CHECK((set = wave_set_by_name(argv[i])));
        run_set(argv[1], run);
    }
    printf("%d passed, %d failed, %d skipped\n", tests_passed, failures, tests_skipped);
    return failures != 0;
}
