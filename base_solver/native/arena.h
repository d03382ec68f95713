// Clauses packed into one block of 32-bit words; a reference is a position in it.
#pragma once
#include "vec.h"

// The builder gives each stored struct the fields `removed`, `moved` and `size`, and `lits()`.
template <class T> HOT Span<int> lits_of(T *item) {
#if CHECKED
  if (item->moved)
    throw std::invalid_argument("this clause has moved: fetch it from the arena again");
  if (item->removed) throw std::invalid_argument("this clause has been removed");
#endif
  return {reinterpret_cast<int *>(item + 1), int(item->size)};
}

template <class T> class Arena {
  static constexpr size_t HEADER = sizeof(T) / 4, MOST_WORDS = INT32_MAX;

  struct Block {
    int *words = nullptr;
    size_t used = 0, room = 0, wasted = 0;
#if CHECKED
    std::vector<bool> starts;
#endif
    HOT T *at(size_t ref) const { return reinterpret_cast<T *>(words + ref); }
    void release() { memory::release(words, room * 4), *this = Block(); }

    COLD int grow(size_t size) {
      size_t wanted = size + size / 2 + 1024;
      if (wanted > MOST_WORDS) wanted = MOST_WORDS;
      if (size > wanted) return memory::exhausted();
#if CHECKED
      // The old block stays, marked, so that a clause held across `add` is caught.
      void *block = memory::enlarge(nullptr, 0, wanted * 4);
      if (block && used) memcpy(block, words, used * 4);
      for (size_t ref = 0; block && ref < used; ref++)
        if (starts[ref]) at(ref)->moved = true;
      starts.resize(wanted);
#else
      void *block = memory::enlarge(words, room * 4, wanted * 4);
#endif
      if (!block) return memory::exhausted();
      words = static_cast<int *>(block), room = wanted;
      return 0;
    }
    int place(const T &header, const int *lits) {
      size_t ref = used, end = used + HEADER + header.size;
      if (RARELY(end > room) && grow(end)) return -1;
#if CHECKED
      starts[ref] = true;
#endif
      *at(ref) = header;
      memcpy(words + ref + HEADER, lits, header.size * 4);
      used = end;
      return ref;
    }
  } current, fresh;

public:
  ~Arena() { current.release(), fresh.release(); }
  HOT Arena *ref() { return this; }

  HOT T *at(long ref) const {
#if CHECKED
    if (ref < 0 || size_t(ref) >= current.used || !current.starts[ref])
      throw std::out_of_range(std::to_string(ref) + " is not the reference of a clause");
#endif
    return current.at(ref);
  }
  HOT void prefetch(long ref) const { __builtin_prefetch(current.words + ref); }

  int add(Span<int> lits) {
    T header{};
    header.size = lits.count;
    if (int(header.size) != lits.count) return memory::exhausted();
    // Another clause's literals would move away if the block grew.
    size_t offset = (uintptr_t(lits.items) - uintptr_t(current.words)) / 4;
    if (offset >= current.used) return current.place(header, lits.items);
    size_t end = current.used + HEADER + lits.count;
    if (end > current.room && current.grow(end)) return -1;
    return current.place(header, current.words + offset);
  }
  void shrink(long ref, int size) {
    check_index(size, at(ref)->size + 1);
    current.wasted += at(ref)->size - size;
    at(ref)->size = size;
  }
  void remove(long ref) {
    at(ref)->removed = true;
    current.wasted += HEADER + at(ref)->size;
  }
  double waste() const { return current.used ? double(current.wasted) / current.used : 0; }

  int start_moving() { return fresh.grow(current.used - current.wasted); }
  int move(long ref) {
    T *old = at(ref);
    int *lits = reinterpret_cast<int *>(old + 1);
    if (!old->moved) {
      lits[0] = fresh.place(*old, lits);
      old->moved = true;
    }
    return lits[0];
  }
  void finish_moving() { current.release(), current = fresh, fresh = Block(); }
};
