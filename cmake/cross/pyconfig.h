// What CPython's headers ask of their configuration, to compile the module for a system whose CPython is absent.
#pragma once

#ifdef _WIN32
#include <io.h>
#define MS_WINDOWS
#define MS_WIN64
#define NT_THREADS
#define HAVE_DECLSPEC_DLL
#define Py_ENABLE_SHARED
#define SIZEOF_LONG 4
#define SIZEOF_WCHAR_T 2
#else
#define HAVE_PTHREAD_H
#define HAVE_UNISTD_H
#define SIZEOF_LONG 8
#define SIZEOF_WCHAR_T 4
#endif

#define HAVE_SSIZE_T
#define HAVE_STDDEF_H
#define HAVE_WCHAR_H
#define SIZEOF_INT 4
#define SIZEOF_LONG_LONG 8
#define SIZEOF_SIZE_T 8
#define SIZEOF_VOID_P 8
