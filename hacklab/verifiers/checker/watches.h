// The lists of clauses that watch a literal.
#pragma once

#include "clauses.h"

struct Watch {
  Lit blocker;      // If this literal of the clause is true, the clause need not be looked at.
  uint32_t tagged;  // Twice the Ref, plus 1 if the blocker is the clause's only other literal.

  Ref ref() const { return tagged >> 1; }
  bool binary() const { return tagged & 1; }
};

// In no order, so a watch is removed by putting the last one in its place.
class WatchList {
 public:
  WatchList() = default;
  WatchList(const WatchList&) = delete;
  ~WatchList() { std::free(watches_); }

  Watch* begin() { return watches_; }
  Watch* end() { return watches_ + size_; }
  void end_at(Watch* end) { size_ = end - watches_; }

  void push(Watch watch) {
    if (size_ == capacity_) grow();
    watches_[size_++] = watch;
  }

  void remove(Ref ref) {
    Watch* watch = end() - 1;
    while (watch->ref() != ref) watch--;
    *watch = watches_[--size_];
  }

 private:
  [[gnu::noinline]] void grow() {
    capacity_ = 2 * capacity_ + 3;
    watches_ = static_cast<Watch*>(std::realloc(watches_, capacity_ * sizeof(Watch)));
    if (!watches_) throw std::bad_alloc();
  }

  Watch* watches_ = nullptr;
  uint32_t size_ = 0, capacity_ = 0;
};
