// Unit propagation with two watched literals, which turns to a tier of clauses only when the
// tiers before it imply nothing more.
#pragma once

#include <array>
#include <utility>

#include "trail.h"
#include "watches.h"

class Propagator {
 public:
  Trail trail;
  // Before this position, all that the last propagation implied came from core clauses.
  uint32_t first_outside_core = 0;

  explicit Propagator(Clauses& clauses) : trail(clauses.literal_count()), clauses_(clauses) {
    for (auto& lists : lists_) lists = std::vector<WatchList>(clauses.literal_count());
  }

  // Watches two literals that are not false, or else those that became false last.
  void watch(Ref ref) {
    Clause& clause = clauses_[ref];
    clause.watched = true;
    move_best_to(clause, 0);
    move_best_to(clause, 1);
    uint32_t tagged = 2 * ref + (clause.size == 2);
    lists_[clause.tier][clause[0]].push({clause[1], tagged});
    lists_[clause.tier][clause[1]].push({clause[0], tagged});
  }

  void unwatch(Ref ref) {
    Clause& clause = clauses_[ref];
    clause.watched = false;
    lists_[clause.tier][clause[0]].remove(ref);
    lists_[clause.tier][clause[1]].remove(ref);
  }

  void clear_watch_lists() {
    for (auto& lists : lists_)
      for (WatchList& list : lists) list.end_at(list.begin());
  }

  // Propagates the trail from position `start`. Returns a clause that has become false, if any.
  // With `drop_deleted`, deleted clauses may still be on the lists, and go when they are met.
  template <bool drop_deleted = false>
  Ref propagate(uint32_t start) {
    uint32_t core = start, likely = start, other = start;
    first_outside_core = UINT32_MAX;
    for (;;) {
      while (core < trail.size())
        if (Ref conflict = visit<drop_deleted>(CORE, trail[core++] ^ 1)) return conflict;
      first_outside_core = std::min(first_outside_core, core);
      while (trail.size() == core) {
        if (other == core && likely == core) return NO_CLAUSE;
        Tier tier = likely < core ? LIKELY : OTHER;
        Lit falsified = trail[tier == LIKELY ? likely++ : other++] ^ 1;
        if (Ref conflict = visit<drop_deleted>(tier, falsified)) return conflict;
      }
    }
  }

 private:
  void move_best_to(Clause& clause, uint32_t place) {
    for (uint32_t i = place + 1; i < clause.size && trail.is_false(clause[place]); i++)
      if (!trail.is_false(clause[i]) || trail.position(clause[i]) > trail.position(clause[place]))
        std::swap(clause[i], clause[place]);
  }

  // Goes through one tier's clauses that watch a literal which has become false.
  template <bool drop_deleted>
  [[gnu::always_inline]] Ref visit(Tier tier, Lit falsified) {
    const Value* values = trail.values();
    WatchList* lists = lists_[tier].data();
    Watch *watch = lists[falsified].begin(), *end = lists[falsified].end();
    Ref conflict = NO_CLAUSE;
    while (watch != end) {
      Lit other = watch->blocker;
      if (values[other] == Value::yes) {
        watch++;
        continue;
      }
      Ref ref = watch->ref();
      Clause& clause = clauses_[ref];
      if (drop_deleted && !clause.live) {
        *watch = *--end;
        continue;
      }
      if (!watch->binary()) {
        // Either of the next two may be the next clause to be read.
        __builtin_prefetch(&clauses_[end[-1].ref()]);
        __builtin_prefetch(&clauses_[watch[watch + 1 != end].ref()]);
        other = clause[0] ^ clause[1] ^ falsified;
        if (values[other] == Value::yes) {
          watch++->blocker = other;
          continue;
        }
        if (Lit* open = first_not_false(clause.begin() + 2, clause.end(), values)) {
          Lit replacement = std::exchange(*open, falsified);
          clause[0] = other, clause[1] = replacement;
          lists[replacement].push({other, watch->tagged});
          *watch = *--end;
          continue;
        }
      }
      if (values[other] == Value::no) {
        conflict = ref;
        break;
      }
      trail.assign(other, ref);
      __builtin_prefetch(lists_[CORE][other ^ 1].begin());
      watch++->blocker = other;
    }
    lists[falsified].end_at(end);
    return conflict;
  }

  // The range is not empty.
  static Lit* first_not_false(Lit* lit, Lit* end, const Value* values) {
    do {
      if (values[*lit] != Value::no) return lit;
    } while (++lit != end);
    return nullptr;
  }

  Clauses& clauses_;
  std::array<std::vector<WatchList>, TIERS> lists_;  // By tier, then by watched literal.
};
