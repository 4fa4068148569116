/* Exit statuses, and the message that goes with one. */
#ifndef KAT_ERROR_H
#define KAT_ERROR_H

#include <stdio.h>

/* Has the compiler check a format. To MinGW, `printf` means Microsoft's, which has no %zu. */
#ifdef __MINGW_PRINTF_FORMAT
#define LIKE_PRINTF(at) __attribute__((format(__MINGW_PRINTF_FORMAT, at, at + 1)))
#else
#define LIKE_PRINTF(at) __attribute__((format(printf, at, at + 1)))
#endif

typedef enum { STATUS_OK = 0, STATUS_MISMATCH = 1, STATUS_UNUSABLE = 2 } status;

typedef struct {
    status status;
    char text[1024];
} error;

/* Records a failure, and returns -1. */
int fail(error *e, status code, const char *format, ...) LIKE_PRINTF(3);

#endif
