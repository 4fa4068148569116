/* Where an output goes. A file gets its name only when it is whole. One may be open at a time. */
#ifndef KAT_DESTINATION_H
#define KAT_DESTINATION_H

#include "output.h"

/* "-" is standard output. Unless `replace` is set, a file with other contents is left alone. A symbolic link
 * stays, and the file that it names is written. */
int destination_open(output *out, const char *path, int replace, error *e);
/* If `result` is 0, puts the file in place. Otherwise removes it. Returns the final result. */
int destination_close(output *out, int result, error *e);

#endif
