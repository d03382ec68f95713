// Blocks of memory, on huge pages where the kernel has them. Python's lock guards all of this.
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "arena.h"

namespace memory {

constexpr size_t HUGE_PAGE = 2 << 20;
constexpr size_t SLACK = 64;  // bytes after any block that may be read, for `peek`

// Large blocks each have their own mapping, which can grow without being copied.
namespace large {
#ifdef __linux__
inline bool is_mapped(size_t bytes) { return bytes >= HUGE_PAGE; }
inline size_t whole_pages(size_t bytes) { return (bytes + HUGE_PAGE - 1) & -HUGE_PAGE; }

// Only a block that starts on a huge page's boundary can be backed by them.
inline void *map(size_t bytes) {
  void *wide =
      mmap(nullptr, bytes + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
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
}  // namespace large

// Small blocks, such as watch lists, are powers of two cut from shared pages, and are used again.
namespace small {
constexpr int LEAST_ORDER = 4, MOST_ORDER = 12;
constexpr size_t LARGEST = 1 << MOST_ORDER;
inline void *spare[MOST_ORDER + 1];  // by order: a list, linked through the blocks themselves
inline char *uncut, *page_end;

inline int order(size_t bytes) {
  return 64 - __builtin_clzll((bytes - 1) | ((1 << LEAST_ORDER) - 1));
}

inline void release(void *block, size_t bytes) {
  memcpy(block, &spare[order(bytes)], sizeof block);
  spare[order(bytes)] = block;
}

inline void *take(size_t wanted) {
  if (void *block = spare[order(wanted)]) {
    memcpy(&spare[order(wanted)], block, sizeof block);
    return block;
  }
  size_t bytes = size_t(1) << order(wanted);
  if (size_t(page_end - uncut) < bytes + SLACK) {
    char *page = static_cast<char *>(large::enlarge(nullptr, 0, HUGE_PAGE));
    if (!page) return nullptr;
    uncut = page, page_end = page + HUGE_PAGE;
  }
  uncut += bytes;
  return uncut - bytes;
}
}  // namespace small

// How much to ask for when so many bytes are needed and more may follow.
inline size_t generous(size_t bytes) {
  return bytes <= small::LARGEST ? size_t(1) << small::order(bytes) : bytes + bytes / 2;
}

inline void release(void *block, size_t bytes) {
  if (bytes > small::LARGEST) large::release(block, bytes + SLACK);
  else if (block) small::release(block, bytes);
}

// Null if there is no room; the old block then stays as it is.
inline void *enlarge(void *block, size_t bytes, size_t wanted) {
  if (bytes > small::LARGEST) return large::enlarge(block, bytes + SLACK, wanted + SLACK);
  void *fresh =
      wanted > small::LARGEST ? large::enlarge(nullptr, 0, wanted + SLACK) : small::take(wanted);
  if (fresh && block) memcpy(fresh, block, bytes), small::release(block, bytes);
  return fresh;
}

[[noreturn]] inline void exhausted() { fail(Error::MEMORY, ""); }

}  // namespace memory

void forget_views(const void *start, size_t bytes);

void AnyStore::grow(i64 size, int item_bytes) {
  if (size > INT32_MAX) memory::exhausted();
  i64 wanted = memory::generous(size * item_bytes) / item_bytes;
  if (wanted > INT32_MAX) wanted = INT32_MAX;
  void *block = memory::enlarge(items, i64(room) * item_bytes, wanted * item_bytes);
  if (!block) memory::exhausted();
  items = static_cast<char *>(block), room = wanted;
}

void AnyStore::fill_up(i64 size, int item_bytes) {
  if (size > room) grow(size, item_bytes);
  memset(items + i64(count) * item_bytes, 0, (size - count) * item_bytes);
  count = size;
}

void AnyStore::extend(const void *more, int more_count, int item_bytes) {
  bool is_itself = more == items;
  if (i64(count) + more_count > room) grow(i64(count) + more_count, item_bytes);
  memcpy(items + i64(count) * item_bytes, is_itself ? items : more, i64(more_count) * item_bytes);
  count += more_count;
}

void AnyStore::release(int item_bytes) {
  memory::release(items, i64(room) * item_bytes);
  *this = {};
}

void AnyStore::resize_lists(i64 size, int item_bytes) {
  if (size > count) return fill_up(size, sizeof(AnyStore));
  while (count > size) reinterpret_cast<AnyStore *>(items)[--count].release(item_bytes);
}

void Block::grow(unsigned long size) {
  size_t wanted = size + size / 2 + 1024;
  if (wanted > INT32_MAX) wanted = INT32_MAX;
  void *block = size > wanted ? nullptr : memory::enlarge(words, room * 4, wanted * 4);
  if (!block) memory::exhausted();
  if (block != words) forget_views(words, room * 4);
#if CHECKED
  if (!(starts = static_cast<bool *>(realloc(starts, wanted)))) memory::exhausted();
  memset(starts + room, 0, wanted - room);
#endif
  words = static_cast<int *>(block), room = wanted;
}

void Block::release() {
  forget_views(words, room * 4);
  memory::release(words, room * 4);
#if CHECKED
  free(starts);
#endif
  *this = {};
}
