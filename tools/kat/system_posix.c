#include "system.h"

#ifndef _WIN32
#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char target[PATH_MAX], partial[PATH_MAX];
static volatile sig_atomic_t partial_exists;

static void remove_partial(void) {
    int cause = errno;
    if (partial_exists) unlink(partial);
    partial_exists = 0;
    errno = cause;
}

static void remove_and_die(int number) {
    remove_partial();
    signal(number, SIG_DFL);
    raise(number);
}

static int ends_the_program(int number) {
    switch (number) {
    case SIGCHLD:
    case SIGCONT:
    case SIGTSTP:
    case SIGTTIN:
    case SIGTTOU:
    case SIGURG:
    case SIGWINCH:
#ifdef SIGINFO /* macOS and the BSDs, which ignore these two. */
    case SIGINFO:
    case SIGIO:
#endif
        return 0;
    default: return 1;
    }
}

char **system_start(int *argc, char **argv) {
    (void)argc;
    /* A closed pipe and a size limit become errors of the write. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    /* A signal that is ignored, as under nohup, or that a sanitizer handles, is left so. */
    struct sigaction before, action = {.sa_handler = remove_and_die};
    sigfillset(&action.sa_mask);
    for (int number = 1; number < NSIG; number++)
        if (ends_the_program(number) && sigaction(number, NULL, &before) == 0 && before.sa_handler == SIG_DFL)
            sigaction(number, &action, NULL);
    return argv;
}

long system_cpus(void) { return sysconf(_SC_NPROCESSORS_ONLN); }

int system_has_terminal(void) { return isatty(STDERR_FILENO); }

FILE *system_open(const char *path, const char *mode) { return fopen(path, mode); }

int system_is_same_file(FILE *file, const char *path) {
    struct stat one, other;
    return fstat(fileno(file), &one) == 0 && S_ISREG(one.st_mode) && stat(path, &other) == 0 &&
           one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

path_kind system_path_kind(const char *path) {
    struct stat status;
    if (stat(path, &status)) return errno == ENOENT ? PATH_ABSENT : PATH_UNUSABLE;
    if (!S_ISREG(status.st_mode)) return PATH_SPECIAL;
    return access(path, W_OK) ? PATH_UNUSABLE : PATH_WRITABLE_FILE;
}

/* Writes `text` at `at` in a buffer of PATH_MAX bytes. */
static int put(char *buffer, size_t at, const char *text) {
    errno = ENAMETOOLONG;
    if (at + strlen(text) >= PATH_MAX) return -1;
    strcpy(buffer + at, text);
    return 0;
}

/* Sets `target` to the name at which a chain of symbolic links ends. realpath needs a file to be there. */
static int follow_to_absent(const char *path) {
    if (put(target, 0, path)) return -1;
    for (int links = 0; links < 64; links++) {
        char next[PATH_MAX];
        ssize_t len = readlink(target, next, sizeof next - 1);
        if (len < 0) return errno == ENOENT ? 0 : -1;
        next[len] = 0;
        const char *slash = strrchr(target, '/');
        size_t folder_len = next[0] != '/' && slash ? (size_t)(slash - target) + 1 : 0;
        if (put(target, folder_len, next)) return -1;
    }
    errno = ELOOP;
    return -1;
}

static mode_t mode_of_new_files(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

FILE *partial_open(const char *path) {
    struct stat old;
    int exists = stat(path, &old) == 0;
    if (exists ? !realpath(path, target) : follow_to_absent(path)) return NULL;
    if (put(partial, 0, target) || put(partial, strlen(target), ".partial-XXXXXX")) return NULL;

    /* No signal may come between making the file and noting it. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    int descriptor = mkstemp(partial);
    partial_exists = descriptor >= 0;
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (descriptor < 0) return NULL;

    fchmod(descriptor, exists ? old.st_mode & 0777 : mode_of_new_files()); /* Some file systems have none. */
    FILE *file = fdopen(descriptor, "wb");
    if (!file) remove_partial();
    return file;
}

int partial_keep(FILE *file) {
    int failed = fflush(file) || fsync(fileno(file));
    failed = fclose(file) || failed || rename(partial, target);
    if (failed) remove_partial();
    partial_exists = 0;
    return -failed;
}

void partial_discard(FILE *file) {
    fclose(file);
    remove_partial();
}
#endif
