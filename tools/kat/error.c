#include "error.h"

#include <stdarg.h>
#include <stdio.h>

int fail(error *e, status code, const char *format, ...) {
    va_list args;
    va_start(args, format);
    vsnprintf(e->text, sizeof e->text, format, args);
    va_end(args);
    e->status = code;
    return -1;
}
