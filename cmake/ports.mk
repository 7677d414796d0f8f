# Wheels, and the builds for other systems. docs/install.md says what each shows.
.PHONY: wheel fetch-for-ports test-ports test-windows build-windows-module build-macos test-arm

ARM_ROOT := $(abspath build/arm-root)
PYTHON_HEADERS := $(abspath build/python-headers)
CROSS = cmake -S . -B build/$(1) -G Ninja --log-level=WARNING --no-warn-unused-cli --toolchain cmake/cross/$(1).cmake \
  -DCMAKE_BUILD_TYPE=Cross -DCMAKE_UNITY_BUILD=ON
CONFIGURE_WINDOWS = $(call CROSS,windows) -DCMAKE_CXX_FLAGS="-Og -Werror" -DSENNIT_BUILD_CLI=OFF -DSENNIT_BUILD_TESTS=ON
WITH_MODULE := -DSENNIT_BUILD_PYTHON=ON -DPython_EXECUTABLE=$(PYTHON) -DPython_INCLUDE_DIR=$(PYTHON_HEADERS)

# FOLDERS="simd search" runs some of tests/, and COMMAND_TESTS="cases index" some of tests/cli/test_*.py.
CROSS_TESTS = $(addprefix test_,$(FOLDERS))
CROSS_CTEST = ctest --test-dir build/$(1) --output-on-failure --no-tests=error -j $(JOBS) \
  -R '^($(subst $() ,|,$(FOLDERS)))\.$(2)'
COMMAND_TESTS ?= *

WHEEL_PYTHON ?= python3
wheel:
	scripts/install-packages build test
	scripts/build-wheel $(WHEEL_PYTHON) dist

fetch-for-ports: $(ARM_ROOT)/fetched build/zig/installed

# What CI has time for: the code that differs between systems, and the main kernels.
test-ports:
	$(MAKE) test-windows FOLDERS="simd search storage index"
	$(MAKE) test-arm FOLDERS="simd search" COMMAND_TESTS="cases"
	$(MAKE) build-macos MACOS_TARGETS=sennit_cli

test-windows: export WINEPREFIX := $(abspath build/wine)
test-windows: export WINEDEBUG := -all
test-windows: export LC_ALL := C.UTF-8
test-windows:
	scripts/install-packages build windows
	$(CONFIGURE_WINDOWS) -DSENNIT_BUILD_PYTHON=OFF
	cmake --build build/windows -j $(JOBS) --target $(CROSS_TESTS)
	wineboot --init >build/windows/wineboot.log 2>&1
	$(call CROSS_CTEST,windows,avx2); status=$$?; wineserver --kill; exit $$status

build-windows-module: $(PYTHON_HEADERS)/python.def
	$(CONFIGURE_WINDOWS) $(WITH_MODULE) -DPython_LIBRARY=$$(echo $(PYTHON_HEADERS)/libpython3*.a)
	cmake --build build/windows -j $(JOBS) --target sennit_python

MACOS_TARGETS ?= all
build-macos: $(PYTHON_HEADERS)/Python.h $(ARM_ROOT)/fetched build/zig/installed
	$(call CROSS,macos) -DCMAKE_CXX_FLAGS="-O0 -Werror" -DARM_ROOT=$(ARM_ROOT) -DZIG=$(abspath build/zig/ziglang/zig) \
	  $(WITH_MODULE)
	cmake --build build/macos -j $(JOBS) --target $(MACOS_TARGETS)

test-arm: $(VENV)/installed $(ARM_ROOT)/fetched
	scripts/install-packages build test emulate
	$(call CROSS,arm) -DCMAKE_CXX_FLAGS="-Og -Werror" -DARM_ROOT=$(ARM_ROOT) -DSENNIT_BUILD_TESTS=ON
	cmake --build build/arm -j $(JOBS) --target sennit_cli $(CROSS_TESTS)
	$(call CROSS_CTEST,arm,neon)
	SENNIT_BUILD=build/arm SENNIT_EMULATOR="qemu-aarch64 -L $(ARM_ROOT)" $(PYTHON) -m pytest -q -n $(JOBS) \
	  $(wildcard $(COMMAND_TESTS:%=tests/cli/test_%.py))

$(ARM_ROOT)/fetched: scripts/packages/build.txt
	scripts/fetch-arm-libraries $(@D)
	touch $@

build/zig/installed: | $(VENV)/installed
	$(PYTHON) -m pip install --quiet --no-compile --upgrade --target $(@D) ziglang==0.17.1
	touch $@

# This machine's CPython lends its headers, and for Windows the names that it exports.
$(PYTHON_HEADERS)/Python.h: cmake/cross/pyconfig.h | $(VENV)/installed
	scripts/install-packages build test
	rm -rf $(@D)
	cp -RL "$$($(PYTHON) -c 'import sysconfig; print(sysconfig.get_path("include"))')" $(@D)
	cp $< $(@D)

$(PYTHON_HEADERS)/python.def: $(PYTHON_HEADERS)/Python.h
	scripts/install-packages windows
	nm -D --defined-only $(PYTHON) $$(ldd $(PYTHON) | awk '/libpython/ { print $$3 }') | \
	  awk 'BEGIN { print "EXPORTS" } $$3 ~ /^_?Py/ { print $$3, $$2 == "T" ? "" : "DATA" }' >$@
	x86_64-w64-mingw32-dlltool --input-def $@ --dllname python3.dll \
	  --output-lib $(@D)/libpython$$($(PYTHON) -c 'import sys; print("%d.%d" % sys.version_info[:2])').a
