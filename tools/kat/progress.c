#include "progress.h"

#include "system.h"

#include <stdio.h>
#include <time.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

progress progress_start(int forced) {
    return (progress){.style = system_has_terminal() ? TERMINAL : forced ? LOG : SILENT, .start = now()};
}

void progress_show(progress *p, size_t records, double fraction) {
    int due = fraction > 0 ? (int)(10 * fraction) > p->tenths : records % 10 == 0;
    if (p->style == SILENT || (p->style == LOG && !due)) return;
    p->tenths = (int)(10 * fraction);
    fprintf(stderr, "%s%zu record%s", p->style == TERMINAL ? "\r" : "", records, records == 1 ? "" : "s");
    if (fraction > 0) {
        long left = (long)((now() - p->start) * (1 - fraction) / fraction + 0.5);
        fprintf(stderr, ", %.0f%%, %ld:%02ld left", 100 * fraction, left / 60, left % 60);
    }
    fputs(p->style == TERMINAL ? "\033[K" : "\n", stderr);
}

void progress_end(const progress *p) {
    if (p->style == TERMINAL) fputs("\r\033[K", stderr);
}
