/* What a Linux process may do to the library: close its descriptors, cancel its thread, take its files
 * away, or filter its system calls. It is linked both dynamically and statically. */
#include "../support/test.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <sched.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SALT = 32, NOT_ALLOWED_HERE = 77 };

/* Made from a seeded generator, so that the library has not asked the system for anything yet. */
static const keys *k;

static int fresh_salt(uint8_t salt[SALT]) {
    uint8_t sig[MAX_SIGNATURE];
    size_t len = sizeof sig;
    int code = wave_signer_sign(k->signer, sig, &len, NULL, 0, NULL, 0, NULL);
    if (code == WAVE_OK) memcpy(salt, sig + len - SALT, SALT);
    return code;
}

/* What the running test needs of the system, as the reason to skip it. */
static const char *what_is_forbidden;
#define RUN_UNLESS(reason, test) (what_is_forbidden = (reason), RUN(test))

/* Runs `body` in a child, and requires this wait status. */
static void in_child(void (*body)(void), int expected) {
    int status;
    pid_t child = fork();
    if (child == 0) body(), _exit(0);
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_ALLOWED_HERE) skip(what_is_forbidden);
    else CHECK((status & ~0x80) == expected); /* Whether or not a core was dumped. */
}

/* The listed calls get one answer from the kernel, and all others get another. */
static void filter(const long *calls, size_t count, unsigned listed, unsigned others) {
    struct sock_filter code[32] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr))};
    for (size_t i = 0; i < count; i++)
        code[1 + i] = (struct sock_filter)BPF_JUMP(BPF_JMP | BPF_JEQ, calls[i], count - i, 0);
    code[1 + count] = (struct sock_filter)BPF_STMT(BPF_RET, others);
    code[2 + count] = (struct sock_filter)BPF_STMT(BPF_RET, listed);
    struct sock_fprog program = {(unsigned short)(count + 3), code};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) || prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program))
        _exit(NOT_ALLOWED_HERE);
}

static void getrandom_answers(int error) {
    filter((long[]){SYS_getrandom}, 1, SECCOMP_RET_ERRNO | error, SECCOMP_RET_ALLOW);
}

/* As a daemon does. A descriptor that the library kept would now be this program's own file. */
static void close_and_reopen(void) {
    uint8_t salts[3][SALT];
    for (int i = 0; i < 3; i++) {
        OK(fresh_salt(salts[i]));
        for (int fd = 3; fd < 64; fd++) close(fd);
        CHECK(open("/proc/self/exe", O_RDONLY) == 3);
    }
    CHECK(memcmp(salts[1], salts[2], SALT));
    OK(fresh_salt(salts[0]));
    CHECK(dup(0) == 4);
}

static void close_and_reopen_on_an_old_kernel(void) { getrandom_answers(ENOSYS), close_and_reopen(); }

static void no_descriptor_is_kept(void) {
    in_child(close_and_reopen, 0);
    in_child(close_and_reopen_on_an_old_kernel, 0);
}

static char jail[] = "/tmp/wave-jail-XXXXXX";

static void live_in_the_jail(void) {
    uint8_t salt[SALT];
    CHECK(chdir(jail) == 0);
    if (chroot(".") && (unshare(CLONE_NEWUSER) || chroot("."))) _exit(NOT_ALLOWED_HERE);
    OK(fresh_salt(salt));
    getrandom_answers(EPERM);
    CHECK(fresh_salt(salt) == WAVE_ERR_RNG);
}

static void a_chroot_needs_no_device_and_cannot_fake_one(void) {
    const char *const names[] = {"dev/random", "dev/urandom"};
    CHECK(mkdtemp(jail));
    int root = open(jail, O_RDONLY);
    in_child(live_in_the_jail, 0);

    CHECK(mkdirat(root, "dev", 0755) == 0);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        int fd = openat(root, names[i], O_WRONLY | O_CREAT, 0644);
        CHECK(write(fd, k->pk, 4096) == 4096 && close(fd) == 0);
    }
    in_child(live_in_the_jail, 0);
    for (size_t i = 0; i < COUNT_OF(names); i++) CHECK(unlinkat(root, names[i], 0) == 0);
    CHECK(unlinkat(root, "dev", AT_REMOVEDIR) == 0 && close(root) == 0 && rmdir(jail) == 0);
}

static void be_given_nothing(void) {
    uint8_t salt[SALT];
    getrandom_answers(0);
    CHECK(fresh_salt(salt) == WAVE_ERR_RNG);
}

static void a_kernel_that_gives_no_bytes_is_an_error(void) { in_child(be_given_nothing, 0); }

/* The list of docs/c-api.md, after the two that this test needs itself. */
static const long documented[] = {
    SYS_exit_group, SYS_write, SYS_getrandom, SYS_brk, SYS_munmap, SYS_mprotect,
#ifdef SYS_mmap2
    SYS_mmap2,
#else
    SYS_mmap,
#endif
    SYS_madvise,
};

static void work_with(size_t allowed) {
    uint8_t *pk = untouched(k->pk_len), *sk = untouched(k->sk_len), salt[SALT];
    wave_verifier *verifier;
    filter(documented, allowed, SECCOMP_RET_ALLOW, SECCOMP_RET_KILL_PROCESS);
    OK(wave_keypair(k->set, pk, k->pk_len, sk, k->sk_len, NULL));
    OK(wave_verifier_new(&verifier, k->set, pk, k->pk_len));
    wave_verifier_free(verifier);
    OK(fresh_salt(salt));
    OK(verify_both(k, k->sig, k->sig_len, k->message, MESSAGE_BYTES, NULL, 0));
}

static void work_with_all(void) { work_with(COUNT_OF(documented)); }
static void work_without_the_last(void) { work_with(COUNT_OF(documented) - 1); }

static void the_documented_system_calls_are_enough(void) {
    in_child(work_with_all, 0);
    in_child(work_without_the_last, SIGSYS);
}

static int fill_at_a_cancellation_point(void *unused, uint8_t *out, size_t len) {
    (void)unused;
    pthread_testcancel();
    return wave_drbg_fill(seeded(3)->state, out, len);
}

static int codes[2] = {1, 1};

static void *work_while_cancelled(void *unused) {
    uint8_t sig[MAX_SIGNATURE];
    size_t len = sizeof sig;
    pthread_cancel(pthread_self());
    codes[0] = fresh_salt(sig);
    codes[1] = wave_signer_sign(k->signer, sig, &len, NULL, 0, NULL, 0,
                                &(wave_rng){fill_at_a_cancellation_point, NULL});
    pthread_testcancel();
    return unused;
}

static void be_cancelled(void) {
    pthread_t thread;
    void *result;
    CHECK(pthread_create(&thread, NULL, work_while_cancelled, NULL) == 0 && pthread_join(thread, &result) == 0);
    CHECK(result == PTHREAD_CANCELED && codes[0] == WAVE_OK && codes[1] == WAVE_OK);
}

static void be_cancelled_on_an_old_kernel(void) { getrandom_answers(ENOSYS), be_cancelled(); }

static void a_cancellation_waits_for_the_callers_own_point(void) {
    in_child(be_cancelled, 0);
    in_child(be_cancelled_on_an_old_kernel, 0);
}

/* A program counts as privileged if its effective user is not its real one, which only root can arrange. */
static void report_backend_as(uid_t real_user, char *expected) {
    if (geteuid() != 0 || setresuid(real_user, 0, 0)) _exit(NOT_ALLOWED_HERE);
    execve("/proc/self/exe", (char *[]){"sandbox", expected, NULL}, (char *[]){"WAVE_BACKEND=portable", NULL});
    _exit(1);
}

static void report_backend_plainly(void) { report_backend_as(0, "portable"); }
static void report_backend_setuid(void) { report_backend_as(65534, (char *)wave_backend()); }

static void a_setuid_program_ignores_the_environment(void) {
    in_child(report_backend_plainly, 0);
    if (getenv("WAVE_BACKEND")) skip("WAVE_BACKEND is set");
    else in_child(report_backend_setuid, 0);
}

int main(int argc, char **argv) {
    if (argc == 2) return strcmp(argv[1], wave_backend()) != 0;
    k = keys_of("wave822fdh");
    const char *no_seccomp = "this system forbids seccomp";
    RUN_UNLESS(no_seccomp, no_descriptor_is_kept);
    RUN_UNLESS("this system forbids chroot", a_chroot_needs_no_device_and_cannot_fake_one);
    RUN_UNLESS(no_seccomp, a_kernel_that_gives_no_bytes_is_an_error);
    RUN_UNLESS(no_seccomp, the_documented_system_calls_are_enough);
    RUN_UNLESS(no_seccomp, a_cancellation_waits_for_the_callers_own_point);
    RUN_UNLESS("this user is not root", a_setuid_program_ignores_the_environment);
    return report();
}
