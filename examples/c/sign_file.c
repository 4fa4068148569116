/* Signs and verifies files.
 *
 *     cc sign_file.c $(pkg-config --cflags --libs wave) -o sign_file
 *     ./sign_file keygen key.sec key.pub
 *     ./sign_file sign   key.sec FILE FILE.sig
 *     ./sign_file verify key.pub FILE FILE.sig
 */
#define _DEFAULT_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <wave.h>

#define SET wave_set_by_name("wave822fdh")
/* A signature made for this purpose is good for no other. */
static const uint8_t context[] = {'f', 'i', 'l', 'e'};

typedef struct {
    const uint8_t *bytes;
    size_t len;
} file;

static int complain(const char *what, const char *why) {
    fprintf(stderr, "%s: %s\n", what, why);
    return 1;
}

/* Mapping saves a copy of a public key's megabytes, and of a message of any size. */
static file map(const char *path) {
    struct stat info;
    int fd = open(path, O_RDONLY);
    if (fd < 0 || fstat(fd, &info)) exit(complain(path, strerror(errno)));
    if (!S_ISREG(info.st_mode)) exit(complain(path, "not a regular file"));
    void *bytes = info.st_size ? mmap(NULL, (size_t)info.st_size, PROT_READ, MAP_PRIVATE, fd, 0) : NULL;
    if (bytes == MAP_FAILED) exit(complain(path, strerror(errno)));
    close(fd);
    return (file){bytes, (size_t)info.st_size};
}

/* Never overwrites a file, and leaves none behind on failure. */
static int create(const char *path, mode_t mode, const uint8_t *bytes, size_t len) {
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL, mode);
    if (fd < 0) return complain(path, strerror(errno));
    ssize_t written = 0;
    while (len > 0 && (written = write(fd, bytes, len)) > 0) bytes += written, len -= (size_t)written;
    int failed = len > 0 || fsync(fd);
    if (close(fd) == 0 && !failed) return 0;
    complain(path, strerror(errno));
    unlink(path);
    return 1;
}

static int keygen(const char *secret_path, const char *public_path) {
    static uint8_t pk[WAVE822FDH_PUBLIC_KEY_BYTES], sk[WAVE822FDH_SECRET_KEY_BYTES];
    int code = wave_keypair(SET, pk, sizeof pk, sk, sizeof sk, NULL);
    if (code != WAVE_OK) return complain("keygen", wave_strerror(code));
    int failed = create(secret_path, 0600, sk, sizeof sk);
    explicit_bzero(sk, sizeof sk);
    if (!failed && (failed = create(public_path, 0644, pk, sizeof pk))) unlink(secret_path);
    return failed;
}

static int sign(const char *key_path, const char *path, const char *signature_path) {
    file sk = map(key_path), m = map(path);
    uint8_t sig[WAVE822FDH_SIGNATURE_BYTES];
    size_t sig_len = sizeof sig;
    int code = wave_sign(SET, sig, &sig_len, m.bytes, m.len, context, sizeof context, sk.bytes, sk.len, NULL);
    return code == WAVE_OK ? create(signature_path, 0644, sig, sig_len)
                           : complain(key_path, wave_strerror(code));
}

static int verify(const char *key_path, const char *path, const char *signature_path) {
    file pk = map(key_path), m = map(path), sig = map(signature_path);
    int code =
        wave_verify(SET, sig.bytes, sig.len, m.bytes, m.len, context, sizeof context, pk.bytes, pk.len);
    if (code != WAVE_OK) return complain(code == WAVE_ERR_SIGNATURE ? path : key_path, wave_strerror(code));
    printf("%s: good signature\n", path);
    return 0;
}

int main(int argc, char **argv) {
    if (argc == 4 && !strcmp(argv[1], "keygen")) return keygen(argv[2], argv[3]);
    if (argc == 5 && !strcmp(argv[1], "sign")) return sign(argv[2], argv[3], argv[4]);
    if (argc == 5 && !strcmp(argv[1], "verify")) return verify(argv[2], argv[3], argv[4]);
    fputs(
        "usage: sign_file keygen SECRET PUBLIC | sign SECRET FILE SIGNATURE | verify PUBLIC FILE SIGNATURE\n",
        stderr);
    return 2;
}
