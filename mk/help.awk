# `make help`. It lists each target whose line ends in `## GROUP: what it does`.

match($0, /^[a-z0-9-]+:.*## [a-z]+: /) {
    target = substr($0, 1, index($0, ":") - 1)
    group = substr($0, 1, RLENGTH - 2)
    sub(/.*## /, "", group)
    rows[group] = rows[group] sprintf("  %-23s %s\n", target, substr($0, RLENGTH + 1))
}

END {
    printf "To use Wave:\n%s", rows["use"]
    printf "\nTo put it into a harness, a device or a package:\n%s", rows["integrate"]
    printf "\nTo measure it:\n%s", rows["measure"]
    printf "\nTo change it:\n%s", rows["generate"]
    printf "\nTo check a change:\n%s", rows["check"]
}
