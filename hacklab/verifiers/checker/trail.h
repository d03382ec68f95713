// The literals that are true, in the order in which they became so.
#pragma once

#include "clauses.h"

// Not a plain byte, whose stores the compiler must assume to change every other variable.
enum class Value : int8_t { unset, yes, no };

class Trail {
 public:
  explicit Trail(size_t literal_count) { cover(literal_count); }

  // Makes room for literals that a proof has brought in.
  void cover(size_t literal_count) {
    values_.resize(literal_count);
    origins_.resize(literal_count / 2);
    literals_.resize(literal_count / 2);
  }

  uint32_t size() const { return size_; }
  Lit operator[](uint32_t position) const { return literals_[position]; }

  const Value* values() const { return values_.data(); }  // By literal.
  bool is_true(Lit lit) const { return values_[lit] == Value::yes; }
  bool is_false(Lit lit) const { return values_[lit] == Value::no; }

  // These two are about the variable, and mean something only while it is assigned.
  Ref reason(Lit lit) const { return origins_[lit / 2].reason; }
  uint32_t position(Lit lit) const { return origins_[lit / 2].position; }

  void assign(Lit lit, Ref reason = NO_CLAUSE) {
    origins_[lit / 2] = {reason, size_};
    literals_[size_++] = lit;
    values_[lit] = Value::yes;
    values_[lit ^ 1] = Value::no;
  }

  // Makes a literal false. Returns false if it is true already, which is a conflict.
  bool assume_false(Lit lit) {
    if (values_[lit] == Value::unset) assign(lit ^ 1);
    return is_false(lit);
  }

  void shrink(uint32_t size) {
    while (size_ > size) {
      Value* both_signs = &values_[literals_[--size_] & ~1u];
      both_signs[0] = both_signs[1] = Value::unset;
    }
  }

 private:
  struct Origin {
    Ref reason;
    uint32_t position;
  };
  std::vector<Value> values_;
  std::vector<Origin> origins_;
  std::vector<Lit> literals_;
  uint32_t size_ = 0;
};
