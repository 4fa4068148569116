# Installing, and the source archive. LIBDIR may be absolute, or relative to PREFIX.

PREFIX ?= /usr/local
LIBDIR ?= lib

INSTALLER = PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' DESTDIR='$(DESTDIR)' VERSION=$(VERSION) SETS='$(SETS)' \
	INSTALL_FILES='$(INSTALL_FILES)' SYSTEM_LIBS='$(SYSTEM_LIBS)' packaging/install.sh

.PHONY: install uninstall dist

install: all ## install: make install [PREFIX=/usr/local] [LIBDIR=lib] [DESTDIR=]
	@$(INSTALLER) install

uninstall: ## remove what install put there, given the same variables
	@$(INSTALLER) uninstall

dist: ## write a source archive of the last commit under build/
	@mkdir -p build
	git archive --prefix=wave-$(VERSION)/ --output=build/wave-$(VERSION).tar.gz HEAD
