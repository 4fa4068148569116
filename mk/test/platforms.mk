# The checks behind the table of docs/platforms.md. They run on Debian for x86-64.

PLATFORM_TESTS := test-cross test-windows test-macos test-cmake test-busybox
.PHONY: test-platforms $(PLATFORM_TESTS)

test-release: test-platforms
test-platforms: $(PLATFORM_TESTS) ## check: other processors, systems and build tools

test-cross:
	$(NEEDS) gcc-aarch64-linux-gnu libc6-dev-arm64-cross musl-tools pkg-config qemu-user
	tools/scripts/toolchain.sh aarch64-unknown-linux-gnu $(SCRIPTS)/cross.sh aarch64
	tools/scripts/toolchain.sh x86_64-unknown-linux-musl $(SCRIPTS)/cross.sh musl

test-windows:
	$(NEEDS) clang cmake g++-mingw-w64-x86-64-win32 pkg-config wine wine64
	tools/scripts/toolchain.sh x86_64-pc-windows-gnu $(SCRIPTS)/windows.sh

test-macos:
	$(NEEDS) clang lld-19 llvm-19
	tools/scripts/toolchain.sh aarch64-apple-darwin $(SCRIPTS)/macos.sh

test-cmake:
	$(NEEDS) cmake ninja-build
	$(SCRIPTS)/cmake_source.sh

test-busybox: all
	$(NEEDS) busybox
	$(SCRIPTS)/busybox.sh
