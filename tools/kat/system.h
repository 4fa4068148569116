/* What differs between POSIX and Windows. Paths are UTF-8 on Windows. A call that fails sets errno. */
#ifndef KAT_SYSTEM_H
#define KAT_SYSTEM_H

#include <stdio.h>

/* Readies the standard streams for exact bytes. Returns the arguments, or NULL. */
char **system_start(int *argc, char **argv);
long system_cpus(void);
/* Whether standard error is a terminal, on which a line can be redrawn. */
int system_has_terminal(void);

/* As fopen. */
FILE *system_open(const char *path, const char *mode);
/* Whether `file` is a regular file, and the one at `path`. */
int system_is_same_file(FILE *file, const char *path);

/* What a path leads to, through any symbolic links. PATH_SPECIAL is a device, a pipe or a folder. */
typedef enum { PATH_UNUSABLE, PATH_ABSENT, PATH_WRITABLE_FILE, PATH_SPECIAL } path_kind;
path_kind system_path_kind(const char *path);

/* Opens a new file beside the one that `path` leads to. A signal that ends the program removes it. There is
 * one at a time, and no other thread may be running. */
FILE *partial_open(const char *path);
/* Writes it through to the disk, closes it, and gives it that file's place. Removes it if that fails. */
int partial_keep(FILE *file);
void partial_discard(FILE *file);

#endif
