#!/bin/sh
# Writes $1/$2.tar.gz: the files that git tracks, as they are now. Outside a clone, as in an unpacked archive,
# it takes all that .gitignore does not name.
set -eu
work=$(cd "$1" && pwd)/dist.$$
trap 'rm -rf "$work"' EXIT
mkdir "$work"

if [ -e .git ]; then
    cp "$(git rev-parse --git-path index)" "$work/index"
    # The clone may be read-only, so git's new objects go elsewhere.
    mkdir -p "$work/objects/info"
    (cd "$(git rev-parse --git-path objects)" && pwd) >"$work/objects/info/alternates"
    export GIT_INDEX_FILE="$work/index" GIT_OBJECT_DIRECTORY="$work/objects"
    git add --update
else
    export GIT_DIR="$work" GIT_WORK_TREE="$PWD"
    git init --quiet
    git add --all
fi
tree=$(git write-tree)
# A commit gives the files its date, so that an archive of it is always the same.
if [ -e .git ] && [ "$tree" = "$(git rev-parse 'HEAD^{tree}')" ]; then tree=HEAD; fi
git archive --prefix="$2/" --output="$work/archive.tar.gz" "$tree"
mv "$work/archive.tar.gz" "$1/$2.tar.gz"
