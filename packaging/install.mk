# Installing, and the source archive. LIBDIR may be absolute, or relative to PREFIX.

PREFIX ?= /usr/local
LIBDIR ?= lib

INSTALLER = PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' DESTDIR='$(DESTDIR)' VERSION=$(VERSION) SETS='$(SETS)' \
	SYSTEM_LIBS='$(SYSTEM_LIBS)' packaging/install.sh
DIST_FILES = .ci .gitignore Cargo.lock Cargo.toml Makefile README.md rustfmt.toml \
	analysis c_tests docs examples ffi fuzz include kat packaging src tests

.PHONY: install uninstall dist

install: $(LIBS:%=build/lib/lib%.a) $(LIBS:%=build/lib/lib%.so) build/bin/wave-kat ## install: make install [PREFIX=/usr/local] [LIBDIR=lib] [DESTDIR=]
	@$(INSTALLER) install

uninstall: ## remove what install put there, given the same variables
	@$(INSTALLER) uninstall

dist: ## write a source archive under build/
	@mkdir -p build
	tar --create --gzip --file build/wave-$(VERSION).tar.gz --transform 's,^,wave-$(VERSION)/,' --sort=name \
		--owner=0 --group=0 --exclude=target --exclude=corpus --exclude=artifacts $(DIST_FILES)
