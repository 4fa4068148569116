# Prints "FILE: REASON" for each call of a function with `declassify` in its name, in one Rust file.
# It reads tokens, so layout, brackets and comments hide nothing. Any other use of such a name, but for its
# definition and a plain import, gets a line that no table should hold. Modules under #[cfg(test)] are skipped.

{ text = text $0 "\n" }

# Removes the first `count` characters of the text, and returns them.
function take(count,    taken) {
    taken = substr(text, 1, count)
    text = substr(text, count + 1)
    return taken
}

function skip_block_comment(    depth) {
    do {
        if (!match(text, /\/\*|\*\//)) return
        depth += substr(text, RSTART, 1) == "/" ? 1 : -1
        take(RSTART + 1)
    } while (depth > 0)
}

function take_raw_string(opening,    closing) {
    closing = opening
    gsub(/[^#]/, "", closing)
    closing = "\"" closing
    return opening take(index(text, closing) + length(closing) - 1)
}

function read_tokens() {
    while (text != "") {
        if (match(text, /^([ \t\r\n]+|\/\/[^\n]*)/)) take(RLENGTH)
        else if (match(text, /^\/\*/)) skip_block_comment()
        else if (match(text, /^[bc]?r#*"/)) token[++tokens] = take_raw_string(take(RLENGTH))
        else if (match(text, /^("([^"\\]|\\.)*"|'([^'\\]|\\.)'|[A-Za-z0-9_]+)/)) token[++tokens] = take(RLENGTH)
        else token[++tokens] = take(1)
    }
}

# The index of the bracket that closes the one at `at`.
function closing_bracket(at,    depth) {
    for (; at <= tokens; at++) {
        if (token[at] ~ /^[({[]$/) depth++
        if (token[at] ~ /^[])}]$/ && --depth == 0) break
    }
    return at
}

# The tokens from `first` to `last`, run together.
function joined(first, last,    all) {
    for (; first <= last; first++) all = all token[first]
    return all
}

# The last argument of the call whose bracket opens at `opening`.
function reason(opening,    last) {
    last = closing_bracket(opening) - 1
    if (token[last] == ",") last--
    if (token[last] ~ /^"/ && token[last - 1] ~ /^[(,]$/) return substr(token[last], 2, length(token[last]) - 2)
    return "the reason given to `" enclosing "`"
}

END {
    read_tokens()
    for (at = 1; at <= tokens; at++) {
        if (token[at] == "mod" && joined(at - 7, at - 1) == "#[cfg(test)]") {
            at = token[at + 2] == "{" ? closing_bracket(at + 2) : at + 2
            continue
        }
        if (token[at] == "mod" && token[at + 1] == "tests") print FILENAME ": tests that are not under #[cfg(test)]"
        if (token[at - 1] == "fn") enclosing = token[at]
        if (token[at] == "use" && token[at + 1] != "<") importing = 1
        if (token[at] == ";") importing = 0

        if (token[at] !~ /^[A-Za-z0-9_]*declassify[A-Za-z0-9_]*$/ || token[at - 1] == "fn") continue
        if (importing && token[at + 1] != "as") continue
        print FILENAME ": " (token[at + 1] == "(" ? reason(at + 1) : "a use that is not a plain call")
    }
}
