// Clauses packed into one block of 32-bit words; a reference is a position in it.
#pragma once
#include "vec.h"

// The builder ends each stored struct with one word: 26 bits of `size`, `moved`, `removed`, flags.
constexpr unsigned SIZE_AND_MOVED = (1 << 27) - 1;

template <class T> HOT Span<int> lits_of(T *item) {
#if CHECKED
  if (item->moved) fail(Error::VALUE, "this clause has moved: fetch it from the arena again");
  if (item->removed_) fail(Error::VALUE, "this clause has been removed");
#endif
  return {reinterpret_cast<int *>(item + 1),
          Count(item->size) WATCHING(item->word, SIZE_AND_MOVED)};
}

struct Block {
  int *words;
  unsigned long used, room, wasted;
#if CHECKED
  bool *starts;  // by word: a clause starts here
#endif
  COLD void grow(unsigned long size);
  void release();
};

struct Blocks {
  Block current, fresh;
#if CHECKED
  Block retired;  // stays for a while, so that a clause held across a move is caught
#endif
};

template <class T> struct Arena : Blocks {
  static constexpr unsigned long HEADER = sizeof(T) / 4;

  static HOT T *item(const Block &block, i64 ref) {
    return reinterpret_cast<T *>(block.words + ref);
  }
  HOT T *at(i64 ref) const {
#if CHECKED
    if (RARELY((unsigned long)ref >= current.used || !current.starts[ref]))
      fail(Error::INDEX, "%lld is not the reference of a clause", ref);
#endif
    return item(current, ref);
  }
  HOT void prefetch(i64 ref) const { ask_cache_for(current.words + ref); }

  __attribute__((noinline)) i64 add(Span<int> lits) {
    T header{};
    header.size = lits.size();
    if (header.size != lits.size()) fail(Error::MEMORY, "a clause is too long");
    unsigned long end = current.used + HEADER + lits.size();
    if (RARELY(end > current.room)) {
      // Another clause's literals move away when the block grows.
      unsigned long offset = ((unsigned long)lits.items - (unsigned long)current.words) / 4;
      grow(end);
      if (offset < current.used) lits.items = current.words + offset;
    }
    return place(current, header, lits.items);
  }
  void shrink(i64 ref, i64 size) {
    CHECK_INDEX(size, at(ref)->size + 1);
    current.wasted += at(ref)->size - size;
    at(ref)->size = size;
  }
  void remove(i64 ref) {
    at(ref)->removed_ = true;
    current.wasted += HEADER + at(ref)->size;
  }
  double waste() const { return current.used ? double(current.wasted) / current.used : 0; }

  void start_moving() { fresh.grow(current.used - current.wasted); }
  __attribute__((noinline)) i64 move(i64 ref) {
    T *old = at(ref);
    int *lits = reinterpret_cast<int *>(old + 1);
    if (!old->moved) {
      if (RARELY(fresh.used + HEADER + old->size > fresh.room))
        fresh.grow(fresh.used + HEADER + old->size);
      lits[0] = place(fresh, *old, lits);
      old->moved = true;
    }
    return lits[0];
  }
  void finish_moving() { retire(), current = fresh, fresh = {}; }

private:
  static HOT i64 place(Block &block, const T &header, const int *lits) {
    i64 ref = block.used;
#if CHECKED
    block.starts[ref] = true;
#endif
    *item(block, ref) = header;
    __builtin_memcpy(block.words + ref + HEADER, lits, header.size * 4);
    block.used += HEADER + header.size;
    return ref;
  }

#if CHECKED
  void retire() {
    for (unsigned long ref = 0; ref < current.used; ref++)
      if (current.starts[ref]) item(current, ref)->moved = true;
    retired.release();
    retired = current;
  }
  void grow(unsigned long size) {
    Block larger{};
    larger.grow(size);
    larger.used = current.used, larger.wasted = current.wasted;
    __builtin_memcpy(larger.words, current.words, current.used * 4);
    __builtin_memcpy(larger.starts, current.starts, current.used);
    retire(), current = larger;
  }
#else
  void retire() { current.release(); }
  void grow(unsigned long size) { current.grow(size); }
#endif
};
