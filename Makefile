# A thin front for the CMake presets. Each target first installs what it lacks.
VENV ?= build/venv
PYTHON := $(abspath $(VENV))/bin/python
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
BUILD := cmake --build -j $(JOBS) --preset
# The interpreter has no sanitizer, so the runtime is loaded before it, with the C++ one whose throw it wraps.
PRELOAD = LD_PRELOAD="$$($(CXX) -print-file-name=lib$(1).so) $$($(CXX) -print-file-name=libstdc++.so)"

.PHONY: all demo deb test test-sanitize test-races test-threads test-emulated fuzz bench lint \
  format clean developer-build

all:
	scripts/install-packages build
	cmake --preset release
	$(BUILD) release --target sennit sennit_cli

demo: all
	scripts/install-packages demo
	python3 examples/demo.py build/release/sennit build/demo

deb: all
	scripts/install-packages deb
	cd build/release && cpack && rm -rf _CPack_Packages

test: developer-build
	$(BUILD) release
	ctest --preset release -j $(JOBS)
	SENNIT_BUILD=build/release $(PYTHON) -m pytest -q -n $(JOBS) tests

test-sanitize: $(VENV)/installed
	scripts/install-packages build test
	cmake --preset sanitize -DSENNIT_BUILD_PYTHON=ON -DPython_EXECUTABLE=$(PYTHON)
	$(BUILD) sanitize
	ctest --preset sanitize -j $(JOBS)
	SENNIT_BUILD=build/sanitize $(PYTHON) -m pytest -q -n $(JOBS) tests/cli
# Dask's part is pure Python, and ASan cannot start under the memory cap of test_limits.py.
	$(call PRELOAD,asan) ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc SENNIT_BUILD=build/sanitize \
	  $(PYTHON) -m pytest -q -n $(JOBS) --capture=sys tests/python --ignore-glob='*/test_dask*' \
	  --ignore=tests/python/test_limits.py

# The threaded paths alone under ThreadSanitizer. Python drives the library's, so no C++ test is compiled.
test-races: $(VENV)/installed
	scripts/install-packages build test
	cmake --preset races -DPython_EXECUTABLE=$(PYTHON)
	$(BUILD) races
	SENNIT_BUILD=build/races $(PYTHON) -m pytest -q -n $(JOBS) tests/cli/test_races.py
	$(call PRELOAD,tsan) TSAN_OPTIONS=halt_on_error=1 OPENBLAS_NUM_THREADS=1 SENNIT_BUILD=build/races \
	  $(PYTHON) -m pytest -q --capture=sys tests/python/test_threads.py

# Every C++ and command test under ThreadSanitizer, with Clang and its warnings as errors.
test-threads: $(VENV)/installed
	scripts/install-packages build test fuzz
	cmake --preset threads
	$(BUILD) threads
	ctest --preset threads -j $(JOBS) -R 'avx2|neon'
	SENNIT_BUILD=build/threads $(PYTHON) -m pytest -q -n $(JOBS) tests/cli

# The release build under qemu, on an x86 CPU without AVX2. FOLDERS="simd search" runs some of tests/.
FOLDERS ?= $(filter-out work,$(sort $(notdir $(patsubst %/,%,$(dir $(wildcard tests/*/*_test.cpp))))))
test-emulated: developer-build
	scripts/install-packages emulate
	$(BUILD) release --target sennit_cli $(addprefix test_,$(FOLDERS))
	qemu-x86_64 -cpu Nehalem build/release/sennit --version | grep scalar
	printf '%s\n' $(FOLDERS) | xargs -P $(JOBS) -I @ qemu-x86_64 -cpu Nehalem build/release/tests/test_@ --gtest_brief=1

include cmake/ports.mk

# TARGETS="finder matcher" runs some of fuzz/*.cpp.
FUZZ_SECONDS ?= 60
fuzz:
	scripts/install-packages build test fuzz
	CMAKE_BUILD_PARALLEL_LEVEL=$(JOBS) scripts/fuzz $(FUZZ_SECONDS) $(TARGETS)

# SUITES="finder matcher" runs some of bench/suites.
bench:
	scripts/install-packages bench
	$(MAKE) developer-build
	$(BUILD) release --target all runners
	$(PYTHON) bench/run.py --publish $(SUITES)

lint: $(VENV)/installed
	scripts/install-packages build test lint
	scripts/lint $(VENV)

format: $(VENV)/installed
	scripts/lint $(VENV) --fix

clean:
	rm -rf build

developer-build: $(VENV)/installed
	scripts/install-packages build test
	cmake --preset release -DSENNIT_BUILD_TESTS=ON -DSENNIT_BUILD_BENCH=ON -DSENNIT_BUILD_PYTHON=ON \
	  -DPython_EXECUTABLE=$(PYTHON)

$(VENV)/installed: requirements-dev.txt
	scripts/install-packages test
	python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet -r requirements-dev.txt
	touch $@
