#!/usr/bin/env bash
# Requires that release code never divides, since Valgrind does not see a secret operand of a division.
#
#     divisions.sh OBJECT...
#
# For another processor, set OBJDUMP and CC to its tools. MAY_DIVIDE is a pattern for functions that see no secret.
. c_tests/scripts/lib.sh
: "${OBJDUMP:=objdump}" "${1:?name an object}"

# The functions in a listing that divide, or that call a routine which does. A name with a dot first is a label.
dividing() {
    awk '/^[0-9a-f]+ <[^.].*>:$/ { name = $0; sub(/^[^<]*</, "", name); sub(/>:$/, "", name) }
        $2 ~ /^(v|f|fi|i|u|s)?div|^remu?w?$/ || $3 ~ /^_+(u?(div|mod|divmod)[sdt][if][34]|aeabi_[a-z]*div)/ { print name }' "$1" | sort -u
}

refuse() { echo "$*" >&2 && return 1; }

# The standard library's panic reports may divide: no secret reaches them. Rust 1.89 leaves some of their code under
# the names of a cell and a sort, neither of which this library uses.
PANIC_REPORTS='gimli|addr2line|miniz_oxide|rustc_demangle|std::backtrace_rs|u64 as core::fmt::|^core::cell::once::|^core::slice::sort::stable::'
# Set for size, the compiler counts the chunks of a zipped slice by dividing its length, which is never secret.
LENGTHS='core::iter::adapters::zip::.*::(new|size)$|^core::iter::traits::iterator::Iterator::zip$'
# A routine for dividing is found by its callers.
ROUTINES='^__u?(div|mod)di3$'

scan() {
    local found
    $OBJDUMP --disassemble --reloc --demangle --no-show-raw-insn "$1" >listing || { refuse "cannot read $1" || return; }
    grep -Eq '^[0-9a-f]+ <.*wave_sign.*>:$' listing || { refuse "no function of wave_sign in $1" || return; }
    found=$(dividing listing | awk -v public="$PANIC_REPORTS|$LENGTHS|$ROUTINES|${MAY_DIVIDE:-^$}" '$0 !~ public') || return
    [ -z "$found" ] || refuse "these divide: $found"
}

compile() { echo "$1" | $CC -O2 -xc -c - -o control.o; }

each_kind_of_division_is_caught() {
    local type
    for type in unsigned int 'unsigned long long' double widest; do
        compile "#ifdef __SIZEOF_INT128__
            typedef unsigned __int128 widest;
            #else
            typedef long long widest;
            #endif
            $type wave_sign_control($type a, $type b) { return a / b; }"
        exits 1 'these divide: _?wave_sign_control' scan control.o
    done
    compile 'unsigned wave_sign_control(unsigned a, unsigned b) { return a % b; }'
    exits 1 'these divide: _?wave_sign_control' scan control.o
}

an_object_that_shows_nothing_is_refused() {
    compile 'int wave_sign_control(int a) { return a + 1; }'
    scan control.o
    head -c 100 control.o >cut.o
    exits 1 'cannot read' scan cut.o
    exits 1 'cannot read' scan missing.o
    compile 'int data = 1;'
    exits 1 'no function' scan control.o
}

nothing_divides() { case $1 in /*) scan "$1" ;; *) scan "$root/$1" ;; esac; }

run each_kind_of_division_is_caught
run an_object_that_shows_nothing_is_refused
for object in "$@"; do run nothing_divides "$object"; done
report
