// The clauses at one step of a proof, and whether a lemma follows from them.
//
// The root is the start of the trail: what unit propagation gives with nothing assumed. Between
// calls the trail holds just that. One invariant spares most of the tracing of conflicts: when a
// core clause has a literal that is false at the root, the reason for that is in the core too.
#pragma once

#include "propagator.h"

class Database {
 public:
  explicit Database(Clauses& clauses)
      : clauses_(clauses),
        propagator_(clauses),
        trail_(propagator_.trail),
        traced_in_(clauses.literal_count()) {}

  // Adds a clause and propagates. Returns a clause that is then false, if there is one.
  Ref add(Ref ref, Tier tier) {
    added_.push_back({ref, root_});
    Clause& clause = clauses_[ref];
    clause.live = true;
    clause.tier = tier;
    if (tier == CORE) note_occurrences(ref);
    if (std::any_of(clause.begin(), clause.end(), [&](Lit lit) { return trail_.is_true(lit); }))
      return NO_CLAUSE;  // It is satisfied for as long as it exists, so it needs no watches.
    if (clause.size > 1) propagator_.watch(ref);
    if (clause.size == 0 || trail_.is_false(clause[0])) return ref;
    if (clause.size > 1 && !trail_.is_false(clause[1])) return NO_CLAUSE;
    trail_.assign(clause[0], ref);
    Ref conflict = propagator_.propagate<true>(root_);
    for (; root_ < trail_.size(); root_++) clauses_[trail_.reason(trail_[root_])].reason = true;
    return conflict;
  }

  // Returns false for a unit or a reason. Solvers delete those freely, so they stay in force.
  bool remove(Ref ref) {
    Clause& clause = clauses_[ref];
    if (clause.reason || clause.size < 2) return false;
    // Outside the core nothing is checked before `turn_back`, which makes the lists anew.
    if (clause.tier == CORE && clause.watched) propagator_.unwatch(ref);
    clause.live = false;
    return true;
  }

  // Starts the core from the conflict that the last `add` returned. From here on, steps are undone.
  void turn_back(Ref conflict) {
    propagator_.clear_watch_lists();
    std::vector<Ref> watched;
    for (auto [ref, root] : added_)
      if (clauses_[ref].live && clauses_[ref].watched) watched.push_back(ref);
    for (Ref ref : watched) clauses_[ref].watched = false;
    used_.push_back(conflict);
    bring_used_into_core();
    trail_.shrink(root_ = added_.back().root);
    for (Ref ref : watched) propagator_.watch(ref);
  }

  void undo_add() {
    auto [ref, root] = added_.back();
    added_.pop_back();
    clauses_[ref].live = false;
    if (clauses_[ref].watched) propagator_.unwatch(ref);
    trail_.shrink(root_ = root);
    first_recent_ = std::min(first_recent_, added_.size());
    while (first_recent_ > 0 && first_recent_ + RECENT_LEMMAS > added_.size())
      promote(added_[--first_recent_].ref, LIKELY);
  }

  void undo_remove(Ref ref) {
    clauses_[ref].live = true;
    if (clauses_[ref].watched) propagator_.watch(ref);
  }

  // Whether making all its literals false propagates to a conflict. What that takes joins the core.
  bool is_rup(Ref lemma) { return conclude(!falsify(lemma, NO_LITERAL)); }

  // Whether each resolvent on `pivot` with a core clause is RUP. The other clauses do not matter,
  // since no later step relies on them.
  bool is_rat(Ref lemma, Lit pivot) {
    if (occurrences_.empty()) {
      occurrences_.resize(clauses_.literal_count());
      for (auto [ref, root] : added_)
        if (clauses_[ref].tier == CORE) note_occurrences(ref);
    }
    std::vector<Ref> partners = occurrences_[pivot ^ 1];  // A copy, since the core grows meanwhile.
    return std::all_of(partners.begin(), partners.end(), [&](Ref partner) {
      if (!clauses_[partner].live) return true;
      return conclude(!falsify(lemma, NO_LITERAL) || !falsify(partner, pivot ^ 1));
    });
  }

 private:
  // A solver's lemma often rests on those just before it, so they are tried before older ones.
  static constexpr size_t RECENT_LEMMAS = 64;

  struct Added {
    Ref ref;
    uint32_t root;  // Before the clause came.
  };

  // Assumes the literals false, but for one. Returns false if one of them is true already.
  bool falsify(Ref ref, Lit spared) {
    for (Lit lit : clauses_[ref]) {
      if (lit == spared || trail_.assume_false(lit)) continue;
      if (trail_.position(lit) < root_) used_.push_back(trail_.reason(lit));
      return false;
    }
    return true;
  }

  // Whether the assumptions lead to a conflict. Takes them back.
  bool conclude(bool contradictory) {
    Ref conflict = contradictory ? NO_CLAUSE : propagator_.propagate(root_);
    if (conflict) trace(conflict);
    trail_.shrink(root_);
    bring_used_into_core();
    return contradictory || conflict;
  }

  // Notes the clauses that led to the conflict, as far back as any can lie outside the core.
  void trace(Ref conflict) {
    uint32_t first = propagator_.first_outside_core;
    traces_++;
    used_.push_back(conflict);
    for (size_t next = 0; next < used_.size() && first < trail_.size(); next++)
      for (Lit lit : clauses_[used_[next]])
        if (trail_.position(lit) >= first && trail_.is_false(lit) && traced_in_[lit] != traces_) {
          traced_in_[lit] = traces_;
          used_.push_back(trail_.reason(lit));
        }
  }

  void bring_used_into_core() {
    while (!used_.empty()) {
      Ref ref = used_.back();
      used_.pop_back();
      if (!promote(ref, CORE)) continue;
      note_occurrences(ref);
      for (Lit lit : clauses_[ref])
        if (trail_.is_false(lit)) used_.push_back(trail_.reason(lit));
    }
  }

  // Returns false if the clause is in that tier already, or in an earlier one.
  bool promote(Ref ref, Tier tier) {
    Clause& clause = clauses_[ref];
    if (clause.tier <= tier) return false;
    bool listed = clause.live && clause.watched;
    if (listed) propagator_.unwatch(ref);
    clause.tier = tier;
    if (listed) propagator_.watch(ref);
    return true;
  }

  void note_occurrences(Ref ref) {
    if (occurrences_.empty()) return;
    for (Lit lit : clauses_[ref]) occurrences_[lit].push_back(ref);
  }

  Clauses& clauses_;
  Propagator propagator_;
  Trail& trail_;
  uint32_t root_ = 0;
  std::vector<Added> added_;
  size_t first_recent_ = SIZE_MAX;   // In `added_`.
  std::vector<Ref> used_;            // By the check under way.
  std::vector<uint64_t> traced_in_;  // By literal: the last trace that met it.
  uint64_t traces_ = 0;
  // By literal, the core clauses that hold it. Empty until a proof first needs RAT.
  std::vector<std::vector<Ref>> occurrences_;
};
