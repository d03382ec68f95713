// Arrays. A Store owns its items and is only ever a field. Code works through a Vec or a Span,
// which point at them, so that `a = b` shares the items here just as it does in Python.
#pragma once
#include <type_traits>
#if CHECKED
#include <stdexcept>
#include <string>
#include <vector>
#endif

#include "memory.h"

// Small numbers that, unlike char, cannot alias other data: storing one forces no reloads.
struct Tiny {
  enum class Raw : int8_t {} raw;
  Tiny() = default;
  constexpr Tiny(int value) : raw(Raw(value)) {}
  constexpr operator int() const { return int(raw); }
};

struct Flag {
  enum class Raw : uint8_t {} raw;
  Flag() = default;
  constexpr Flag(bool value) : raw(Raw(value)) {}
  constexpr operator int() const { return int(raw); }
};

struct Count {
  enum class Raw : int32_t {} raw;
  Count() = default;
  constexpr Count(int value) : raw(Raw(value)) {}
  constexpr operator int() const { return int(raw); }
};

// Stored in single precision, but computed with in double, as Python does.
struct Single {
  float raw;
  Single() = default;
  HOT Single(double value) : raw(value) {}
  HOT operator double() const { return raw; }
};

#if CHECKED
inline COLD void out_of_range(long index, int size) {
  throw std::out_of_range("index " + std::to_string(index) + " is outside an array of " +
                          std::to_string(size) + " items");
}
inline void check_index(long index, int size) {
  if (index < 0 || index >= size) out_of_range(index, size);
}
#else
HOT void check_index(long, int) {}
#endif

// It counts, as a list's iterator does, so an array may grow or shrink inside a loop over it.
template <class T> struct Cursor {
  T *const *items;
  const Count *count;
  long index;

  HOT T &operator*() const { return (*items)[index]; }
  HOT Cursor &operator++() { return index++, *this; }
  HOT bool operator!=(const Cursor &) const { return index < *count; }
};

template <class T> struct Span {
  T *items;
  Count count;

  HOT int size() const { return count; }
  HOT explicit operator bool() const { return count; }
  HOT T &operator[](long i) const { return check_index(i, count), items[i]; }
  HOT Cursor<T> begin() const { return {&items, &count, 0}; }
  HOT Cursor<T> end() const { return {}; }
};

template <class T> HOT T peek(Span<T> span, long i) { return span.items[i]; }

template <class T> struct Store;
template <class T> struct Vec;
template <class T> struct Lists;
template <class T> struct HandleOf { using type = Vec<T>; };
template <class T> struct HandleOf<Store<T>> { using type = Lists<T>; };

template <class T> struct Store {
  T *items = nullptr;
  Count count = 0, room = 0;

  Store() = default;
  Store(const Store &) = delete;
  ~Store() { release(); }
  HOT typename HandleOf<T>::type ref() { return {this}; }

  COLD int grow(long size) {
    long wanted = memory::generous(size * sizeof(T)) / sizeof(T);
    if (wanted > INT32_MAX) wanted = INT32_MAX;
    void *block =
        size > wanted ? nullptr : memory::enlarge(items, room * sizeof(T), wanted * sizeof(T));
    if (!block) return memory::exhausted();
    items = static_cast<T *>(block), room = wanted;
    return 0;
  }
  HOT int reserve(long size) { return RARELY(size > room) ? grow(size) : 0; }
  COLD int fill_up(long size) {
    if (reserve(size)) return -1;
    memset(static_cast<void *>(items + count), 0, (size - count) * sizeof(T));
    count = size;
    return 0;
  }
  HOT int resize(long size) {
    check_index(size, INT32_MAX);
    if (RARELY(size > count)) return fill_up(size);
    if constexpr (!std::is_trivially_destructible_v<T>)
      for (int i = size; i < count; i++) items[i].~T();
    count = size;
    return 0;
  }
  void release() {
    resize(0);
    memory::release(items, room * sizeof(T));
    items = nullptr, room = 0;
  }
};

template <class T> struct Handle {
  Store<T> *store;

  HOT int size() const { return store->count; }
  HOT explicit operator bool() const { return size(); }
  HOT int resize(long size) const { return store->resize(size); }
  HOT void clear() const { store->resize(0); }
  HOT void release() const { store->release(); }
};

template <class T> struct Vec : Handle<T> {
  using Handle<T>::store;

  HOT T &operator[](long i) const { return check_index(i, store->count), store->items[i]; }
  HOT operator Span<T>() const { return {store->items, store->count}; }
  HOT void prefetch() const { __builtin_prefetch(store->items); }
  HOT T pop() const {
    T last = (*this)[store->count - 1];
    store->count = store->count - 1;
    return last;
  }
  HOT int append(T item) const {
    int count = store->count;
    if (RARELY(count == store->room) && store->grow(count + 1L)) return -1;
    store->items[count] = item;
    store->count = count + 1;
    return 0;
  }
  void erase(long start, long end) const {
    check_index(start, end + 1), check_index(end, store->count + 1L);
    memmove(store->items + start, store->items + end, (store->count - end) * sizeof(T));
    store->count = store->count - (end - start);
  }
  int extend(Span<T> more) const {
    if (store->reserve(long(store->count) + more.count)) return -1;
    T *target = store->items + store->count;
    for (T item : more) *target++ = item;
    store->count = store->count + more.count;
    return 0;
  }
  int grow_to(long size, T blank) const {
    if (store->reserve(size)) return -1;
    for (long i = store->count; i < size; i++) store->items[i] = blank;
    store->count = size;
    return 0;
  }
  HOT Cursor<T> begin() const { return {&store->items, &store->count, 0}; }
  HOT Cursor<T> end() const { return {}; }
};

template <class T> struct Lists : Handle<Store<T>> {
  HOT Vec<T> operator[](long i) const {
    return check_index(i, this->store->count), this->store->items[i].ref();
  }
};

template <class T> using ListStore = Store<Store<T>>;
