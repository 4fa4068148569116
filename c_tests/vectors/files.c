#include "files.h"

#include <sys/wait.h>
#include <unistd.h>

buffer new_buffer(size_t len) { return (buffer){untouched(len ? len : 1), len}; }

buffer read_file(const char *folder, const char *name, const char *ending) {
    char path[4096];
    CHECK(snprintf(path, sizeof path, "%s/%s%s", folder, name, ending) < (int)sizeof path);
    FILE *file = fopen(path, "rb");
    if (!file) perror(path);
    CHECK(file && fseek(file, 0, SEEK_END) == 0);
    long len = ftell(file);
    CHECK(len >= 0);
    rewind(file);

    buffer contents = {untouched((size_t)len + 1), (size_t)len};
    CHECK(fread(contents.bytes, 1, contents.len, file) == contents.len && fclose(file) == 0);
    contents.bytes[len] = 0;
    return contents;
}

void write_file(const char *name, const buffer *parts, size_t count) {
    /* Some file systems flush a file that is cut and written again. */
    remove(name);
    FILE *file = fopen(name, "wb");
    CHECK(file);
    for (size_t i = 0; i < count; i++) CHECK(fwrite(parts[i].bytes, 1, parts[i].len, file) == parts[i].len);
    CHECK(fclose(file) == 0);
}

int run_program(const char *const *argv) {
    fflush(NULL);
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        CHECK(freopen("output", "w", stdout) && dup2(fileno(stdout), STDERR_FILENO) >= 0);
        execvp(argv[0], (char *const *)argv);
        perror(argv[0]);
        _exit(127);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status));
    return WEXITSTATUS(status);
}
