/* Puts each file into flash, with the `file` of files.h that points to it. */

.macro file name, flash
    .section \flash\().\name\()_bytes, "a"
    .balign 4
1:  .incbin "\name\().bin"
2:
    .section .rodata.\name, "a"
    .balign 4
    .global \name
\name: .word 1b, 2b - 1b
.endm

file fingerprint, .rodata
file compact_key, .rodata
file image, .rodata
file changed_image, .rodata
file signature, .rodata
file hint, .rodata
file public_key, .external

/* Another device's, which only the measurements use. */
file other_compact_key, .external
