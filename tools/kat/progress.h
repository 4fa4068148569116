/* How far a run is, on standard error. */
#ifndef KAT_PROGRESS_H
#define KAT_PROGRESS_H

#include <stddef.h>

typedef struct {
    enum { SILENT, TERMINAL, LOG } style;
    double start;
    int tenths;
} progress;

/* A terminal gets one line that is redrawn. Elsewhere there is none, unless `forced`. */
progress progress_start(int forced);
/* `fraction` is the share that is done, or 0 if that is not known. */
void progress_show(progress *p, size_t records, double fraction);
void progress_end(const progress *p);

#endif
