// Blocks of memory. Large ones come straight from the kernel, on huge pages where it has them.
#pragma once
#include <Python.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>

#define HOT inline __attribute__((always_inline))
#define COLD __attribute__((noinline, cold))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

namespace memory {

constexpr size_t HUGE_PAGE = 2 << 20;

#ifdef __linux__
inline bool is_mapped(size_t bytes) { return bytes >= HUGE_PAGE; }
inline size_t whole_pages(size_t bytes) { return (bytes + HUGE_PAGE - 1) & -HUGE_PAGE; }

// Only a block that starts on a huge page's boundary can be backed by them.
inline void *map(size_t bytes) {
  void *wide = mmap(nullptr, bytes + HUGE_PAGE, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (wide == MAP_FAILED) return nullptr;
  size_t lead = -uintptr_t(wide) & (HUGE_PAGE - 1);
  char *block = static_cast<char *>(wide) + lead;
  if (lead) munmap(wide, lead);
  munmap(block + bytes, HUGE_PAGE - lead);
  madvise(block, bytes, MADV_HUGEPAGE);
  return block;
}

inline void release(void *block, size_t bytes) {
  is_mapped(bytes) ? void(munmap(block, whole_pages(bytes))) : free(block);
}

// Null if there is no room; the old block then stays as it is.
inline void *enlarge(void *block, size_t bytes, size_t wanted) {
  if (!is_mapped(wanted)) return realloc(block, wanted);
  if (is_mapped(bytes)) {
    void *moved = mremap(block, whole_pages(bytes), whole_pages(wanted), MREMAP_MAYMOVE);
    return moved == MAP_FAILED ? nullptr : moved;
  }
  void *fresh = map(whole_pages(wanted));
  if (fresh && block) memcpy(fresh, block, bytes), free(block);
  return fresh;
}
#else
inline void release(void *block, size_t) { free(block); }
inline void *enlarge(void *block, size_t, size_t wanted) { return realloc(block, wanted); }
#endif

// Functions that allocate return -1 with Python's MemoryError set, and 0 otherwise.
inline COLD int exhausted() { return PyErr_NoMemory(), -1; }

}  // namespace memory
