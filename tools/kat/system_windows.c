#include "system.h"

#ifdef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

/* The longest path that Windows has, in UTF-16 units. */
enum { MOST = 32768, SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };

static wchar_t target[MOST], partial[MOST + 32];
static volatile int partial_exists;
static UINT code_page_before;

/* Sets errno from the last error, and returns -1. */
static int failed(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND: errno = ENOENT; break;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION: errno = EACCES; break;
    case ERROR_DISK_FULL: errno = ENOSPC; break;
    case ERROR_INVALID_NAME: errno = EINVAL; break;
    default: errno = EIO;
    }
    return -1;
}

/* The result lasts until the next call. Text that is too long gives a name that no file has. */
static const wchar_t *widen(const char *text) {
    static wchar_t wide[MOST];
    return MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, MOST) ? wide : L"";
}

static char *narrow(const wchar_t *wide) {
    int size = WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide, -1, NULL, 0, NULL, NULL);
    char *text = size ? malloc((size_t)size) : NULL;
    if (text) WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, size, NULL, NULL);
    return text;
}

static void remove_partial(void) {
    if (partial_exists) DeleteFileW(partial);
    partial_exists = 0;
}

static void restore_console(void) { SetConsoleOutputCP(code_page_before); }

/* Ctrl-C, Ctrl-Break, or the closing of the console. FALSE lets the next handler end the program. */
static BOOL WINAPI on_interrupt(DWORD event) {
    (void)event;
    remove_partial();
    restore_console();
    return FALSE;
}

char **system_start(int *argc, char **argv) {
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    code_page_before = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(restore_console);
    SetConsoleCtrlHandler(on_interrupt, TRUE);

    /* main's arguments have lost each character that the system's code page lacks. */
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), argc);
    argv = wide ? calloc((size_t)*argc + 1, sizeof *argv) : NULL;
    errno = EILSEQ;
    for (int i = 0; argv && i < *argc; i++)
        if (!(argv[i] = narrow(wide[i]))) return NULL;
    return argv;
}

long system_cpus(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return (long)system.dwNumberOfProcessors;
}

int system_has_terminal(void) {
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode;
    return GetConsoleMode(console, &mode) && SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

FILE *system_open(const char *path, const char *mode) {
    return _wfopen(widen(path), mode[0] == 'r' ? L"rb" : L"wb");
}

/* Opens whatever the path leads to, only to ask about it. */
static HANDLE inspect(const char *path) {
    return CreateFileW(widen(path), 0, SHARE_ALL, NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

static int describe(HANDLE handle, BY_HANDLE_FILE_INFORMATION *about) {
    return GetFileType(handle) == FILE_TYPE_DISK && GetFileInformationByHandle(handle, about) &&
           !(about->dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
}

int system_is_same_file(FILE *file, const char *path) {
    HANDLE handle = inspect(path);
    if (handle == INVALID_HANDLE_VALUE) return 0;
    BY_HANDLE_FILE_INFORMATION one, other;
    int both = describe((HANDLE)_get_osfhandle(_fileno(file)), &one) && describe(handle, &other);
    CloseHandle(handle);
    return both && one.dwVolumeSerialNumber == other.dwVolumeSerialNumber &&
           one.nFileIndexHigh == other.nFileIndexHigh && one.nFileIndexLow == other.nFileIndexLow;
}

path_kind system_path_kind(const char *path) {
    HANDLE handle = inspect(path);
    if (handle == INVALID_HANDLE_VALUE) {
        failed();
        /* A name that has attributes, and yet leads nowhere, is a broken link. */
        int is_absent = errno == ENOENT && GetFileAttributesW(widen(path)) == INVALID_FILE_ATTRIBUTES;
        return is_absent ? PATH_ABSENT : PATH_UNUSABLE;
    }
    BY_HANDLE_FILE_INFORMATION about;
    int is_file = describe(handle, &about);
    CloseHandle(handle);
    if (!is_file) return PATH_SPECIAL;
    errno = EACCES;
    return about.dwFileAttributes & FILE_ATTRIBUTE_READONLY ? PATH_UNUSABLE : PATH_WRITABLE_FILE;
}

static int find_target(const char *path) {
    HANDLE handle = inspect(path);
    if (handle == INVALID_HANDLE_VALUE) {
        wcscpy(target, widen(path));
        return 0;
    }
    DWORD len = GetFinalPathNameByHandleW(handle, target, MOST, 0);
    int result = len > 0 && len < MOST ? 0 : failed();
    CloseHandle(handle);
    return result;
}

FILE *partial_open(const char *path) {
    if (find_target(path)) return NULL;
    HANDLE handle = INVALID_HANDLE_VALUE;
    for (unsigned long number = GetCurrentProcessId(); handle == INVALID_HANDLE_VALUE; number++) {
        swprintf(partial, sizeof partial / sizeof *partial, L"%ls.partial-%lu", target, number);
        /* Shared for deleting, so that an interrupt can remove it while it is open. */
        handle = CreateFileW(partial, GENERIC_WRITE, FILE_SHARE_DELETE, NULL, CREATE_NEW, 0, NULL);
        if (handle == INVALID_HANDLE_VALUE && GetLastError() != ERROR_FILE_EXISTS) {
            failed();
            return NULL;
        }
    }
    partial_exists = 1;
    FILE *file = _fdopen(_open_osfhandle((intptr_t)handle, _O_WRONLY | _O_BINARY), "wb");
    if (!file) remove_partial();
    return file;
}

int partial_keep(FILE *file) {
    int result = fflush(file) || _commit(_fileno(file)) ? -1 : 0;
    if (fclose(file)) result = -1;
    if (result == 0 && !MoveFileExW(partial, target, MOVEFILE_REPLACE_EXISTING)) result = failed();
    if (result != 0) remove_partial();
    partial_exists = 0;
    return result;
}

void partial_discard(FILE *file) {
    fclose(file);
    remove_partial();
}
#endif
