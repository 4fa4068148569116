/* An output that gets its name only when it is whole. One may be open at a time. */
#ifndef KAT_OUTPUT_H
#define KAT_OUTPUT_H

#include "record.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    const char *name;
    /* The path that the temporary file takes in the end. NULL for a pipe or a device. */
    char *target;
    /* A file in the way, which may be replaced only if the new one starts with all of it. */
    FILE *guarded;
} output;

/* "-" is standard output. Unless `replace` is set, a file with other contents is left alone. */
int output_open(output *out, const char *path, int replace, error *e);
int output_text(output *out, const char *text, error *e);
/* The lines of a record. Fields from `filled` on are left empty. */
int output_record(output *out, const record *r, field_id filled, error *e);
/* If `result` is 0, puts the file in place. Otherwise removes it. Returns the final result. */
int output_close(output *out, int result, error *e);

#endif
