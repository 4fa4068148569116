/* A qemu plugin that counts instructions by function. When the program calls start_counting it clears the counts,
 * and at print_counts it prints them, as lines of "COUNT SYMBOL". The program must have one thread. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The few parts of qemu-plugin.h that this needs, since Debian 12 does not ship it. */
struct qemu_plugin_tb;
struct qemu_plugin_insn;
enum { QEMU_PLUGIN_CB_NO_REGS };
int qemu_plugin_version = 1;
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*)(uint64_t id, struct qemu_plugin_tb *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct qemu_plugin_tb *, void (*)(unsigned cpu, void *), int flags, void *);
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *);
struct qemu_plugin_insn *qemu_plugin_tb_get_insn(const struct qemu_plugin_tb *, size_t index);
const char *qemu_plugin_insn_symbol(const struct qemu_plugin_insn *);

/* A run of instructions with no branch inside, as qemu translates it. */
typedef struct block {
    const char *symbol;
    uint64_t instructions, runs;
    struct block *next;
} block;

static block *blocks;

static void count_run(unsigned cpu, void *running) {
    (void)cpu;
    ((block *)running)->runs++;
}

static void clear(unsigned cpu, void *running) {
    (void)cpu, (void)running;
    for (block *b = blocks; b; b = b->next) b->runs = 0;
}

static void print(unsigned cpu, void *running) {
    for (block *b = blocks; b; b = b->next)
        if (b->runs) printf("%llu %s\n", (unsigned long long)(b->runs * b->instructions), b->symbol);
    fflush(stdout);
    clear(cpu, running);
}

static void on_translation(uint64_t id, struct qemu_plugin_tb *tb) {
    (void)id;
    const char *symbol = qemu_plugin_insn_symbol(qemu_plugin_tb_get_insn(tb, 0));
    block *b = malloc(sizeof *b);
    if (!b) abort();
    *b = (block){symbol && *symbol ? symbol : "?", qemu_plugin_tb_n_insns(tb), 0, blocks};
    blocks = b;

    void (*on_run)(unsigned, void *) = count_run;
    if (!strcmp(b->symbol, "start_counting")) on_run = clear;
    if (!strcmp(b->symbol, "print_counts")) on_run = print;
    qemu_plugin_register_vcpu_tb_exec_cb(tb, on_run, QEMU_PLUGIN_CB_NO_REGS, b);
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv) {
    (void)info, (void)argc, (void)argv;
    qemu_plugin_register_vcpu_tb_trans_cb(id, on_translation);
    return 0;
}
