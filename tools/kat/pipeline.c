#include "pipeline.h"

#include <pthread.h>

typedef struct {
    const stages *stages;
    progress *shown;

    pthread_mutex_t input;
    size_t taken;
    int exhausted;

    pthread_mutex_t output;
    pthread_cond_t turn;
    size_t finished;
    int failed;
    error *error;
} pipeline;

static int take(pipeline *p, job *j, error *e) {
    pthread_mutex_lock(&p->input);
    j->index = p->taken++;
    int got = p->exhausted ? 0 : p->stages->take(p->stages->context, j, e);
    p->exhausted = got <= 0;
    pthread_mutex_unlock(&p->input);
    return got;
}

/* Waits for the job's turn, and ends it with `result`. Returns whether the run goes on. */
static int finish(pipeline *p, const job *j, int result, error *e) {
    pthread_mutex_lock(&p->output);
    while (!p->failed && p->finished != j->index) pthread_cond_wait(&p->turn, &p->output);
    if (!p->failed) {
        p->failed = result != 0 || (p->stages->finish && p->stages->finish(p->stages->context, j, e));
        if (p->failed) *p->error = *e;
        else progress_show(p->shown, ++p->finished, j->fraction);
    }
    int goes_on = !p->failed;
    pthread_cond_broadcast(&p->turn);
    pthread_mutex_unlock(&p->output);
    return goes_on;
}

static void *worker(void *shared) {
    pipeline *p = shared;
    job j = {0};
    error e;
    int got;
    while ((got = take(p, &j, &e)) != 0)
        if (!finish(p, &j, got < 0 ? -1 : p->stages->work(p->stages->context, &j, &e), &e)) break;
    record_free(&j.given);
    record_free(&j.computed);
    return NULL;
}

int pipeline_run(const stages *s, size_t threads, progress *shown, size_t *done, error *e) {
    pipeline p = {.stages = s, .shown = shown, .error = e};
    pthread_mutex_init(&p.input, NULL);
    pthread_mutex_init(&p.output, NULL);
    pthread_cond_init(&p.turn, NULL);

    /* A thread that cannot start only makes the run slower. */
    pthread_t others[MAX_JOBS];
    size_t started = 0;
    while (started + 1 < threads && pthread_create(&others[started], NULL, worker, &p) == 0) started++;
    worker(&p);
    while (started > 0) pthread_join(others[--started], NULL);

    progress_end(shown);
    *done = p.finished;
    return p.failed ? -1 : 0;
}
