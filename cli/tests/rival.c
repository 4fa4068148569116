/* Preloaded into the command, this runs the shell command $RIVAL before call number $RIVAL_AT of fsync or flock.
 * Those calls lie between the steps that write a key pair. */
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static void step(void) {
    static int steps;
    if (++steps != atoi(getenv("RIVAL_AT"))) return;
    unsetenv("LD_PRELOAD");
    if (system(getenv("RIVAL")) == -1) abort();
}

int fsync(int file) {
    step();
    return (int)syscall(SYS_fsync, file);
}

int flock(int file, int operation) {
    step();
    return (int)syscall(SYS_flock, file, operation);
}
