/* A qemu plugin that writes a program's whole trace into two files of the current folder, an event to a line:
 *
 *     instructions    the address of each run of instructions with no branch inside
 *     accesses        for each load and store, the address of its instruction and that of its data
 *
 * The program must have one thread.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* The few parts of qemu-plugin.h that this needs, since Debian 12 does not ship it. */
struct qemu_plugin_tb;
struct qemu_plugin_insn;
enum { QEMU_PLUGIN_CB_NO_REGS };
enum { QEMU_PLUGIN_MEM_RW = 3 };
int qemu_plugin_version = 1;
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*)(uint64_t id, struct qemu_plugin_tb *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct qemu_plugin_tb *, void (*)(unsigned cpu, void *), int flags, void *);
void qemu_plugin_register_vcpu_mem_cb(struct qemu_plugin_insn *,
                                      void (*)(unsigned cpu, uint32_t kind, uint64_t address, void *), int flags,
                                      int directions, void *);
void qemu_plugin_register_atexit_cb(uint64_t id, void (*)(uint64_t id, void *), void *);
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *);
struct qemu_plugin_insn *qemu_plugin_tb_get_insn(const struct qemu_plugin_tb *, size_t index);
uint64_t qemu_plugin_insn_vaddr(const struct qemu_plugin_insn *);

static FILE *instructions, *accesses;

/* An address is all that a callback needs to know of its instruction, so it takes the place of a pointer. */
static void *address_of(const struct qemu_plugin_insn *instruction) {
    return (void *)(uintptr_t)qemu_plugin_insn_vaddr(instruction);
}

static void on_run(unsigned cpu, void *instruction) {
    (void)cpu;
    fprintf(instructions, "%p\n", instruction);
}

static void on_access(unsigned cpu, uint32_t kind, uint64_t address, void *instruction) {
    (void)cpu, (void)kind;
    fprintf(accesses, "%p %llx\n", instruction, (unsigned long long)address);
}

static void on_translation(uint64_t id, struct qemu_plugin_tb *tb) {
    (void)id;
    qemu_plugin_register_vcpu_tb_exec_cb(tb, on_run, QEMU_PLUGIN_CB_NO_REGS, address_of(qemu_plugin_tb_get_insn(tb, 0)));
    for (size_t i = 0; i < qemu_plugin_tb_n_insns(tb); i++) {
        struct qemu_plugin_insn *each = qemu_plugin_tb_get_insn(tb, i);
        qemu_plugin_register_vcpu_mem_cb(each, on_access, QEMU_PLUGIN_CB_NO_REGS, QEMU_PLUGIN_MEM_RW, address_of(each));
    }
}

/* Two traces that a full disk has cut short could be equal. */
static void on_end(uint64_t id, void *unused) {
    (void)id, (void)unused;
    if (ferror(instructions) || ferror(accesses) || fclose(instructions) || fclose(accesses)) abort();
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv) {
    (void)info, (void)argc, (void)argv;
    instructions = fopen("instructions", "w");
    accesses = fopen("accesses", "w");
    if (!instructions || !accesses) return 1;
    qemu_plugin_register_vcpu_tb_trans_cb(id, on_translation);
    qemu_plugin_register_atexit_cb(id, on_end, NULL);
    return 0;
}
