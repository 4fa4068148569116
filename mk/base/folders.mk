# The two folders that a build writes to: BUILD, and cargo's.

# Paths may hold spaces, so they are quoted for the shell, and never given to make's functions on words.
quote = '$(subst ','\'',$1)'
# sh does not expand the ~ of NAME=~/folder.
expand_home = $(if $(filter ~ ~/%,$(firstword $1)),$(HOME)$(subst <start>~,,<start>$1),$(if \
	$(filter ~%,$(firstword $1)),$(error cannot expand '$1': write the folder in full),$1))

override BUILD := $(call expand_home,$(BUILD))

# BUILD is the exception, since it is part of every target's name.
special_signs := $(shell printf %s $(call quote,$(BUILD)) | LC_ALL=C tr -d 'A-Za-z0-9_./+,@~\200-\377-')
override BUILD := $(patsubst %/,%,$(patsubst ./%,%,$(BUILD)))
is_source := $(if $(subst <$(CURDIR)>,,<$(abspath $(BUILD))>),,yes)
ifneq ($(words $(BUILD))$(special_signs)$(is_source),1)
$(error BUILD must be a folder other than the source's own, with no space, and no sign but _ . / + , @ ~ -)
endif

ifeq ($(filter-out build build/%,$(BUILD))$(findstring ..,$(BUILD)),)
CARGO_TARGET_DIR ?= target
owns_build := yes
make_folder = mkdir -p $1
else
# Nothing is written in the source tree, which may be read-only.
CARGO_TARGET_DIR ?= $(BUILD)/target
export CARGO_TARGET_DIR

# `make clean` removes the folder only if make found it empty. The record of that also hides the folder from git.
build_mark := Wave was built here. make clean removes this folder.
owns_build := $(shell [ ! -e $(BUILD) ] || { [ -d $(BUILD) ] && [ -z "$$(ls -A $(BUILD))" ]; } \
	|| grep -qsF '$(build_mark)' $(BUILD)/.gitignore && echo yes)
make_folder = mkdir -p $1 $(if $(owns_build),&& printf '\043 %s\n*\n' '$(build_mark)' >$(BUILD)/.gitignore)
endif
override CARGO_TARGET_DIR := $(call expand_home,$(CARGO_TARGET_DIR))
