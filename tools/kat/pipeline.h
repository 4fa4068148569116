/* Works on records in parallel, and finishes them in order. Each thread holds one at a time. */
#ifndef KAT_PIPELINE_H
#define KAT_PIPELINE_H

#include "progress.h"
#include "record.h"

#define MAX_JOBS 256

typedef struct {
    size_t index;
    record given, computed;
    /* The share of the run that is done once this job is, or 0 if that is not known. */
    double fraction;
} job;

typedef struct {
    /* One at a time, in order. 1 for a job, 0 at the end, and -1 on failure. */
    int (*take)(void *context, job *j, error *e);
    /* Many at once. */
    int (*work)(void *context, job *j, error *e);
    /* One at a time, in order. It may be NULL. */
    int (*finish)(void *context, const job *j, error *e);
    void *context;
} stages;

/* Stops at the first failure in record order. Sets *done to the number of jobs before that. */
int pipeline_run(const stages *s, size_t threads, progress *shown, size_t *done, error *e);

#endif
