/* qemu's mps2-an386, used as a small device with a flash chip beside it. */
MEMORY {
    FLASH (rx)         : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw)           : ORIGIN = 0x20000000, LENGTH = DEFINED(ram_bytes) ? ram_bytes : 8K
    EXTERNAL_FLASH (r) : ORIGIN = 0x21000000, LENGTH = 16M
}

ENTRY(board_reset)

/* All of the RAM is stack. */
stack_bottom = ORIGIN(RAM);
stack_top = ORIGIN(RAM) + LENGTH(RAM);

SECTIONS {
    .vectors : { KEEP(*(.vectors)) } > FLASH
    .wave : {
        wave_start = .;
        *libwave_verify.a:*(.text* .rodata*)
        wave_end = .;
    } > FLASH
    .text : { *(.text* .rodata*) } > FLASH
    .external : { *(.external*) } > EXTERNAL_FLASH
    .data : { *(.data* .bss* COMMON) } > RAM
    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}

ASSERT(SIZEOF(.data) == 0, "board_reset sets up no static data")
