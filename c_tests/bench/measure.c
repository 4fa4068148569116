#include "measure.h"

#include "../support/heap.h"

#include <pthread.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static void must_run(operation *run, const fixture *f, const nist_library *library, size_t turn) {
    if (run(f, library, turn)) die(wave_set_name(f->set), "an operation failed");
}

void sample(series *s, const fixture *f, double budget, size_t most) {
    double start = now(), before = start;
    do {
        must_run(s->run, f, s->library, s->count);
        double after = now();
        s->seconds[s->count++] = after - before;
        before = after;
    } while (before - start < budget && --most > 0);
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

double quantile(series *s, double share) {
    qsort(s->seconds, s->count, sizeof *s->seconds, ascending);
    return s->seconds[(size_t)(share * (double)(s->count - 1) + 0.5)];
}

long long peak_heap(const series *s, const fixture *f) {
    heap_watch watch = {0};
    heap_set_watch(&watch);
    must_run(s->run, f, s->library, 0);
    heap_set_watch(NULL);
    return watch.peak_bytes;
}

typedef struct {
    operation *run;
    const fixture *fixture;
    double per_second;
} loop;

static void *run_loop(void *argument) {
    loop *l = argument;
    double start = now();
    size_t turns = 0;
    while (now() - start < 0.2) must_run(l->run, l->fixture, NULL, turns++);
    l->per_second = (double)turns / (now() - start);
    return NULL;
}

static double throughput(operation *run, const fixture *f, int threads) {
    pthread_t ids[2];
    loop loops[2] = {{run, f, 0}, {run, f, 0}};
    for (int i = 0; i < threads; i++)
        if (pthread_create(&ids[i], NULL, run_loop, &loops[i]))
            die("measuring throughput", "cannot start a thread");
    for (int i = 0; i < threads; i++) pthread_join(ids[i], NULL);
    return loops[0].per_second + loops[1].per_second;
}

double two_thread_gain(operation *run, const fixture *f) {
    double gains[15];
    for (size_t i = 0; i < 15; i++) gains[i] = throughput(run, f, 2) / throughput(run, f, 1);
    qsort(gains, 15, sizeof *gains, ascending);
    return gains[7];
}
