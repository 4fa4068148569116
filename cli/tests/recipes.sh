#!/usr/bin/env bash
# recipes.sh PROGRAM: runs the tasks of docs/command.md as they stand there.
. c_tests/scripts/lib.sh
PATH=$(dirname "$(realpath "$1")"):$PATH

the_tasks_work() {
    echo 'an old password' >old
    echo 'a new password' >new
    for file in app.tar app-2.tar image.bin; do echo "the bytes of $file" >$file; done
    # The page's first block asks at a terminal.
    blocks_of command.md sh | sed -n '/--seed-only/,$p' >recipes
    . ./recipes >output
    same "$(grep ': OK' output)" 'image.bin: OK
app.tar: OK
app.tar: OK, signed by release.pub
app-2.tar: OK, signed by next.pub
app.tar: OK'
    [ "$(wc -l <release.key)" -lt 10 ]
    wave-sign public --key release.key --password-file new | cmp - release.pub
}

run the_tasks_work
report
