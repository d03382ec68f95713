// Finds a stored clause by its literals, in whatever order they are given.
#pragma once

#include "clauses.h"

class ClauseIndex {
 public:
  explicit ClauseIndex(Clauses& clauses) : clauses_(clauses), buckets_(1024), entries_(1) {}

  void insert(Ref ref) {
    if (!free_) {
      if (entries_.size() == buckets_.size()) grow();
      free_ = entries_.size();
      entries_.push_back({});
    }
    uint32_t entry = free_, hash = hash_of(ref);
    free_ = entries_[entry].next;
    entries_[entry] = {hash, ref, bucket(hash)};
    bucket(hash) = entry;
  }

  bool contains(Ref like) { return *link_to(like) != 0; }

  // Removes and returns one clause with the literals of `like`; NO_CLAUSE if there is none.
  Ref take(Ref like) {
    uint32_t* link = link_to(like);
    uint32_t entry = *link;
    if (!entry) return NO_CLAUSE;
    *link = entries_[entry].next;
    entries_[entry].next = free_;
    free_ = entry;
    return entries_[entry].ref;
  }

 private:
  struct Entry {
    uint32_t hash;
    Ref ref;
    uint32_t next;  // In its bucket, or among the free entries. Entry 0 ends a chain.
  };

  // A sum, since the order of the literals must not matter.
  uint32_t hash_of(Ref ref) {
    uint64_t sum = 0;
    for (Lit lit : clauses_[ref]) {
      uint64_t mixed = lit * 0x9e3779b97f4a7c15;
      sum += (mixed ^ (mixed >> 32)) * 0xd6e8feb86659fd93;
    }
    return sum >> 32;
  }

  uint32_t& bucket(uint32_t hash) { return buckets_[hash & (buckets_.size() - 1)]; }

  uint32_t* link_to(Ref like) {
    uint32_t hash = hash_of(like);
    uint32_t* link = &bucket(hash);
    for (; *link; link = &entries_[*link].next)
      if (entries_[*link].hash == hash && clauses_.same_literals(entries_[*link].ref, like)) break;
    return link;
  }

  // Called only when no entry is free.
  void grow() {
    buckets_.assign(2 * buckets_.size(), 0);
    for (uint32_t entry = 1; entry < entries_.size(); entry++) {
      entries_[entry].next = bucket(entries_[entry].hash);
      bucket(entries_[entry].hash) = entry;
    }
  }

  Clauses& clauses_;
  std::vector<uint32_t> buckets_;
  std::vector<Entry> entries_;
  uint32_t free_ = 0;
};
