// Finds a clause or a step by the number that a proof gives it. 0 stands for none.
#pragma once

#include <unordered_map>

#include "scanner.h"

class IdTable {
 public:
  // Ids nearly always count up from 1, so an array holds as many as the proof has room for.
  IdTable(size_t inputs, const Scanner& proof) : most_dense_(inputs + proof.bytes().size() / 4) {}

  uint32_t operator[](uint64_t id) const {
    if (id <= most_dense_) return id < dense_.size() ? dense_[id] : 0;
    auto found = sparse_.find(id);
    return found == sparse_.end() ? 0 : found->second;
  }

  void set(uint64_t id, uint32_t value) {
    if (id <= most_dense_ && id >= dense_.size()) dense_.resize(id + 1);
    (id <= most_dense_ ? dense_[id] : sparse_[id]) = value;
  }

  void erase(uint64_t id) {
    if (id < dense_.size()) dense_[id] = 0;
    else sparse_.erase(id);
  }

  template <class Test>
  bool any_of(Test test) const {
    for (size_t id = 0; id < dense_.size(); id++)
      if (dense_[id] && test(id, dense_[id])) return true;
    for (auto [id, value] : sparse_)
      if (test(id, value)) return true;
    return false;
  }

 private:
  uint64_t most_dense_;
  std::vector<uint32_t> dense_;
  std::unordered_map<uint64_t, uint32_t> sparse_;
};
