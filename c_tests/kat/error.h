/* Exit statuses, and the message that goes with one. */
#ifndef KAT_ERROR_H
#define KAT_ERROR_H

typedef enum { STATUS_OK = 0, STATUS_MISMATCH = 1, STATUS_UNUSABLE = 2 } status;

typedef struct {
    status status;
    char text[1024];
} error;

/* Records a failure, and returns -1. */
int fail(error *e, status code, const char *format, ...) __attribute__((format(printf, 3, 4)));

#endif
