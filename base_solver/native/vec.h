// Arrays. A Store owns its items and is only ever a field. Code works through a Vec or a Span,
// which point at them, so that `a = b` shares the items here just as it does in Python.
#pragma once
#include "errors.h"

// Without the `asm`, g++ drops each call of a function that does nothing but prefetch.
HOT void ask_cache_for(const void *address) {
  __builtin_prefetch(address);
  asm volatile("");
}

// Small numbers that, unlike char, cannot alias other data: storing one forces no reloads.
enum class Tiny : signed char {};
enum class Count : int {};

// Any Store, for code that knows only the size of its items.
struct __attribute__((may_alias)) AnyStore {
  char *items;
  int count, room;

  COLD void grow(i64 size, int item_bytes);
  void fill_up(i64 size, int item_bytes);  // with zeros
  void extend(const void *more, int more_count, int item_bytes);
  void release(int item_bytes);
  void resize_lists(i64 size, int item_bytes);  // for a store of stores
};

template <class T> struct Store {
  T *items;
  Count count, room;
};

#if CHECKED
[[noreturn]] inline COLD void outside(i64 index, i64 size) {
  fail(Error::INDEX, "index %lld is outside an array of %lld items", index, size);
}
#define CHECK_INDEX(index, size)                                                                   \
  if (RARELY((unsigned long long)(index) >= (unsigned long long)(size))) outside(index, size)

// A Span knows the size that its array had. This watches the word that holds the present one.
struct SizeWatch {
  const unsigned __attribute__((may_alias)) * word;
  unsigned mask;

  HOT void check(Count count) const {
    if (RARELY((*word & mask) != unsigned(count)))
      fail(Error::VALUE, "this array has moved or changed its size since it was fetched. Fetch a "
                         "clause's `lits` again; declare an argument `Vec[Lit]`, not `Lits`.");
  }
};
#define WATCHING(word, mask)                                                                       \
  , { reinterpret_cast<const unsigned *>(word), mask }
#else
#define CHECK_INDEX(index, size)
#define WATCHING(word, mask)
#endif

// A negative index counts from the end.
HOT i64 from_either_end(i64 index, i64 size) { return RARELY(index < 0) ? index + size : index; }

template <class T> struct Span {
  T *items;
  Count count;
#if CHECKED
  SizeWatch watch;
  HOT i64 size() const { return watch.check(count), int(count); }
#else
  HOT i64 size() const { return int(count); }
#endif

  HOT T &at(i64 i) const {
    CHECK_INDEX(i, size());
    return items[i];
  }
  HOT T &at_signed(i64 i) const { return at(from_either_end(i, size())); }
  HOT T &at_end(i64 negative) const { return at(size() + negative); }
};

template <class T> struct Vec {
  Store<T> *store;

  HOT AnyStore &any() const { return *reinterpret_cast<AnyStore *>(store); }
  HOT i64 size() const { return int(store->count); }
  HOT Span<T> span() const { return {store->items, store->count WATCHING(&store->count, ~0u)}; }
  HOT T &at(i64 i) const {
    CHECK_INDEX(i, int(store->count));
    return store->items[i];
  }
  HOT T &at_signed(i64 i) const { return at(from_either_end(i, size())); }
  HOT T &at_end(i64 negative) const { return at(size() + negative); }

  HOT void append(T item) const {
    int count = int(store->count);
    if (RARELY(store->count == store->room)) any().grow(count + 1LL, sizeof(T));
    store->items[count] = item;
    store->count = Count(count + 1);
  }
  HOT T pop() const {
    T last = at(size() - 1);
    store->count = Count(size() - 1);
    return last;
  }
  HOT void resize(i64 wanted) const {
    CHECK_INDEX(wanted, 1LL << 31);
    if (RARELY(wanted > size())) any().fill_up(wanted, sizeof(T));
    else store->count = Count(wanted);
  }
  void erase(i64 start, i64 end) const {
    CHECK_INDEX(start, end + 1);
    CHECK_INDEX(end, size() + 1);
    __builtin_memmove(store->items + start, store->items + end, (size() - end) * sizeof(T));
    store->count = Count(size() - (end - start));
  }
  HOT void extend(Span<T> more) const { any().extend(more.items, more.size(), sizeof(T)); }
  HOT void clear() const { store->count = Count(0); }
  HOT void release() const { any().release(sizeof(T)); }
  HOT void prefetch() const { ask_cache_for(store->items); }
};

template <class T> HOT Vec<T> vec(Store<T> &store) { return {&store}; }

template <class Array> bool is_among(i64 number, Array items) {
  for (i64 i = 0; i < items.size(); i++)
    if (i64(items.at(i)) == number) return true;
  return false;
}
