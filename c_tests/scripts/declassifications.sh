#!/usr/bin/env bash
# The calls that make a secret public are exactly those in the tables of docs/security.md.
. c_tests/scripts/lib.sh
export LC_ALL=C

# "FILE: REASON" for each call under these folders.
calls() {
    find "$@" -name '*.rs' ! -name tests.rs | while read -r file; do
        awk -f "$root/c_tests/scripts/declassifications.awk" "$file" || exit
    done | sort
}

# The same from the tables of a page whose third column is "calls". There, "`FILE` × 3" stands for three calls.
rows() {
    awk -F ' *[|] *' '
        !NF { in_table = 0 }
        in_table && $4 ~ /`/ {
            for (i = split($4, places, ", "); i > 0; i--) {
                split(places[i], part, "`")
                gsub(/[^0-9]/, "", part[3])
                for (count = part[3] == "" ? 1 : part[3] + 0; count > 0; count--) print part[2] ": " $3
            }
        }
        $4 == "calls" { in_table = 1 }' "$1" | sort
}

# compare PAGE FOLDER...: "<" marks what only the page has, and ">" what only the code has.
compare() {
    rows "$1" >"$scratch/rows" && calls "${@:2}" >"$scratch/calls" &&
        diff -U 0 "$scratch/rows" "$scratch/calls" | sed '1,2d; /^@/d; s/^-/< /; s/^+/> /' >&2
}

the_table_lists_every_call() {
    cd "$root"
    compare docs/security.md src ffi
}

each_way_around_the_table_is_caught() {
    local listed='fn f() { a.declassify("known"); declassify(&mut b[g(1)], "known"); }' addition
    printf '%s\n' '| value | why it is harmless | calls |' '|---|---|---|' '| a and b | known | `src/a.rs` × 2 |' >page
    mkdir src
    echo "use ct::{Mask, declassify}; $listed #[cfg(test)] mod tests { fn g() { a.declassify(\"test\"); } }" >src/a.rs
    compare page src

    for addition in \
        'a.declassify("known")' \
        'a.declassify("test")' \
        'declassify(f(x, "known"), "new")' \
        $'Mask::declassify /* ( /* */ */ (\n a,\n "new",\n)' \
        'a.declassify(REASON)' \
        'a.declassify_pivots("new")' \
        'declassify::<u8>(a, "known")' \
        'all.map(Mask::declassify)' \
        'use ct::declassify as show;' \
        'f("//", r#"\"#); a.declassify("new")' \
        "f('\"'); a.declassify(\"new\")" \
        '#[cfg(test)] mod tests { } a.declassify("new")' \
        'mod tests;'; do
        printf '%s\n' "$listed" "$addition" >src/a.rs
        exits 1 '^> src/a.rs' compare page src
    done

    echo "// $listed" >src/a.rs
    exits 1 '^< src/a.rs: known' compare page src
    echo "$listed" >src/b.rs
    exits 1 '^> src/b.rs: known' compare page src
}

run each_way_around_the_table_is_caught
run the_table_lists_every_call
report
