/*
 * Makes the n-th call on a file in a folder named "state" go wrong, for StoreFaults.
 * Asking for the path /fault/KIND/N arms it, and /fault/fired exists once it has struck.
 *   read   that one open, stat or read fails
 *   full   that write is cut short, and every later one fails
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(name) *) dlsym(RTLD_NEXT, #name))

static char kind[16];
static _Atomic int left, fired;

int access(const char *path, int mode) {
  int count;
  if (strcmp(path, "/fault/fired") == 0) return fired ? 0 : -1;
  if (sscanf(path, "/fault/%15[a-z]/%d", kind, &count) != 2) return REAL(access)(path, mode);
  left = count;
  fired = 0;
  return 0;
}

static int strikes(const char *wanted, const char *path) {
  if (strcmp(kind, wanted) != 0 || !strstr(path, "/state/")) return 0;
  int now = left--;
  if (now > 0 || (now < 0 && strcmp(kind, "read") == 0)) return 0;
  errno = strcmp(kind, "read") == 0 ? EIO : ENOSPC;
  return ++fired;
}

static int strikes_descriptor(const char *wanted, int fd) {
  char link[64], path[4096] = {0};
  sprintf(link, "/proc/self/fd/%d", fd);
  return strcmp(kind, wanted) == 0 && readlink(link, path, sizeof path - 1) > 0 ? strikes(wanted, path) : 0;
}

int open64(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  int mode = va_arg(rest, int);
  va_end(rest);
  return strikes("read", path) ? -1 : REAL(open64)(path, flags, mode);
}

int statx(int folder, const char *path, int flags, unsigned mask, struct statx *to) {
  return strikes("read", path) ? -1 : REAL(statx)(folder, path, flags, mask, to);
}

ssize_t read(int fd, void *to, size_t count) {
  return strikes_descriptor("read", fd) ? -1 : REAL(read)(fd, to, count);
}

ssize_t pread64(int fd, void *to, size_t count, off64_t at) {
  return strikes_descriptor("read", fd) ? -1 : REAL(pread64)(fd, to, count, at);
}

ssize_t write(int fd, const void *from, size_t count) {
  int nth = strikes_descriptor("full", fd);
  return nth > 1 ? -1 : REAL(write)(fd, from, nth ? (count + 1) / 2 : count);
}

ssize_t pwrite64(int fd, const void *from, size_t count, off64_t at) {
  int nth = strikes_descriptor("full", fd);
  return nth > 1 ? -1 : REAL(pwrite64)(fd, from, nth ? (count + 1) / 2 : count, at);
}
