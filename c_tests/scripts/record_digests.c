/* Reads a KAT file from standard input, and stores none of it. The one argument is a command that prints a
 * digest. Its results go to three files: `whole`; `all`, of liboqs's form, which lacks the heading and the
 * last empty line; and `records`, with each record's count and the digest of its eight lines. */
#include <stdio.h>
#include <stdlib.h>

enum { HEADING_LINES = 2, RECORD_LINES = 8 };

static void require(int condition) {
    if (condition) return;
    fputs("record_digests: the file is cut, or a digest failed\n", stderr);
    exit(1);
}

/* Starts `digest`, whose result is added to the file `name` after `label`. */
static FILE *start(const char *digest, const char *name, const char *label) {
    char command[256];
    snprintf(command, sizeof command, "{ printf %%s '%s' && %s | cut -c 1-64; } >>%s", label, digest, name);
    FILE *pipe = popen(command, "w");
    require(pipe != NULL);
    return pipe;
}

/* Copies a line to each stream that is not NULL. Returns whether there was one. */
static int copy_line(FILE *first, FILE *second, FILE *third) {
    static char *line;
    static size_t room;
    ssize_t len = getline(&line, &room, stdin);
    FILE *const streams[] = {first, second, third};
    for (int i = 0; len > 0 && i < 3; i++)
        require(!streams[i] || fwrite(line, 1, (size_t)len, streams[i]) == (size_t)len);
    return len > 0;
}

int main(int argc, char **argv) {
    require(argc == 2);
    FILE *whole = start(argv[1], "whole", "");
    FILE *all = start(argv[1], "all", "");
    for (int i = 0; i < HEADING_LINES; i++) require(copy_line(whole, NULL, NULL));

    for (int count = 0; ungetc(getchar(), stdin) != EOF; count++) {
        char label[16];
        snprintf(label, sizeof label, "%02d ", count);
        FILE *record = start(argv[1], "records", label);
        if (count > 0) fputc('\n', all);
        for (int i = 0; i < RECORD_LINES; i++) require(copy_line(whole, all, record));
        require(copy_line(whole, NULL, NULL) && pclose(record) == 0);
    }
    require(pclose(all) == 0 && pclose(whole) == 0);
    return 0;
}
