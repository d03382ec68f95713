// Literals, and the one array in which all clauses lie.
#pragma once

#include <cstdlib>
#include <unordered_map>

#include "scanner.h"

using Lit = uint32_t;  // Twice the variable, plus 1 if negated. So `lit ^ 1` is its negation.
using Ref = uint32_t;  // Where a clause starts in the array. No clause starts at 0.
constexpr Ref NO_CLAUSE = 0;
constexpr Lit NO_LITERAL = 0;  // There is no variable 0.

// The order in which propagation turns to clauses. Using a core clause costs nothing more, since
// the refutation depends on it already; using another brings it into the core, to be checked too.
enum Tier : uint32_t { CORE, LIKELY, OTHER, TIERS };

// A header word; the literals follow it, none of them twice.
struct Clause {
  uint32_t size : 27;
  uint32_t tier : 2;
  uint32_t live : 1;     // Added and not deleted, at the step being looked at.
  uint32_t watched : 1;  // It takes part in propagation, and its first two literals are watched.
  uint32_t reason : 1;   // It has implied a literal at the root.

  Lit* begin() { return reinterpret_cast<Lit*>(this + 1); }
  Lit* end() { return begin() + size; }
  Lit& operator[](size_t i) { return begin()[i]; }
  bool holds(Lit lit) { return std::find(begin(), end(), lit) != end(); }
};

class Clauses {
 public:
  // Variables up to `dense` keep their numbers. Others get the next free one, so that a single
  // large number costs no memory.
  explicit Clauses(uint32_t dense) : dense_(dense), present_(2 * size_t(dense) + 2) {}
  Clauses(const Clauses&) = delete;
  ~Clauses() { std::free(words_); }

  Clause& operator[](Ref ref) { return *reinterpret_cast<Clause*>(words_ + ref); }
  size_t literal_count() const { return present_.size(); }

  Lit literal(int64_t number) {
    uint64_t variable = std::abs(number);
    return 2 * (variable <= dense_ ? variable : renumbered(variable)) + (number < 0);
  }

  // Stores a clause, in the order given but without repeats. References to clauses become stale.
  Ref add(const Numbers& numbers) {
    return add(numbers, [&](int64_t number) { return literal(number); });
  }

  Ref add(const std::vector<Lit>& literals) {
    return add(literals, [](Lit lit) { return lit; });
  }

  template <class Number, class ToLit>
  Ref add(const std::vector<Number>& numbers, ToLit to_lit) {
    make_room(numbers.size() + 1);
    Ref ref = used_;
    Lit* first = words_ + ref + 1;
    uint32_t size = 0;
    for (Number number : numbers) {
      Lit lit = to_lit(number);
      if (!present_[lit]) first[size++] = lit;
      present_[lit] = true;
    }
    for (uint32_t i = 0; i < size; i++) present_[first[i]] = false;
    (*this)[ref] = Clause{size, OTHER, false, false, false};
    used_ += size + 1;
    return ref;
  }

  // Takes back the clause that was added last.
  void drop_last(Ref ref) { used_ = ref; }

  bool same_literals(Ref one, Ref other) {
    return (*this)[one].size == (*this)[other].size && holds_all(one, (*this)[other]);
  }

  template <class Literals>
  bool holds_all(Ref ref, Literals& literals) {
    for (Lit lit : (*this)[ref]) present_[lit] = true;
    auto is_present = [&](Lit lit) { return present_[lit]; };
    bool all = std::all_of(literals.begin(), literals.end(), is_present);
    for (Lit lit : (*this)[ref]) present_[lit] = false;
    return all;
  }

 private:
  uint32_t renumbered(uint64_t variable) {
    auto [entry, is_new] = sparse_.try_emplace(variable, present_.size() / 2);
    if (is_new) present_.resize(present_.size() + 2);
    if (present_.size() > MAX_WORDS) throw std::bad_alloc();
    return entry->second;
  }

  // realloc moves a large block by remapping it, so growing never needs room for two copies.
  void make_room(size_t count) {
    if (used_ + count <= capacity_) return;
    if (used_ + count > MAX_WORDS || count >= 1 << 27) throw std::bad_alloc();
    capacity_ = (used_ + count) * 5 / 4 + 4096;
    words_ = static_cast<uint32_t*>(std::realloc(words_, capacity_ * sizeof(uint32_t)));
    if (!words_) throw std::bad_alloc();
  }

  static constexpr size_t MAX_WORDS = size_t(1) << 31;
  uint32_t* words_ = nullptr;
  size_t used_ = 1, capacity_ = 0;
  uint32_t dense_;
  std::unordered_map<uint64_t, uint32_t> sparse_;
  std::vector<uint8_t> present_;  // By literal. All false between calls.
};
