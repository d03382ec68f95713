// LRAT: each lemma lists the clauses that propagate, in order, so nothing is searched for.
#pragma once

#include <unordered_set>

#include "trail.h"

class LratChecker {
 public:
  explicit LratChecker(Formula& formula) : clauses_(formula.clauses), trail_(0) {
    for (Ref input : formula.inputs) insert(++last_id_, input);
  }

  void check(Scanner scanner) {
    for (size_t step = 1; !refuted_; step++) {
      if (scanner.at_end()) throw Invalid{"the proof ends without the empty clause"};
      size_t offset = scanner.offset();
      std::string fault = take_step(scanner);
      if (!fault.empty())
        throw Invalid{"proof step " + std::to_string(step) + " (" + scanner.place(offset) +
                      "): " + spelled(literals_) + " " + fault};
    }
  }

 private:
  // Returns what is wrong with the step, or nothing. So do the functions that it calls.
  std::string take_step(Scanner& scanner) {
    bool deletes = scanner.binary() && scanner.binary_step_deletes();
    int64_t id = deletes ? 0 : scanner.number();
    if (deletes || (!scanner.binary() && scanner.take('d'))) {
      scanner.list(hints_);
      for (int64_t deleted : hints_) erase(deleted);
      return "";
    }
    scanner.list(literals_);
    scanner.list(hints_);
    if (id <= last_id_) return "has an id that is not above the earlier ones";
    Ref lemma = clauses_.add(literals_);
    trail_.cover(clauses_.literal_count());
    std::string fault = justify(clauses_[lemma]);
    trail_.shrink(0);
    if (fault.empty()) insert(last_id_ = id, lemma);
    return fault;
  }

  std::string justify(Clause& lemma) {
    next_hint_ = 0;
    bool conflict = !falsify(lemma, NO_LITERAL);
    if (std::string fault = follow_hints(conflict); !fault.empty() || conflict) return fault;
    if (lemma.size == 0) return "does not follow from its hints";
    return justify_by_rat(lemma[0]);
  }

  // Each live clause with the negated pivot needs a block of hints: minus its id, then a chain.
  std::string justify_by_rat(Lit pivot) {
    uint32_t shared = trail_.size();
    std::unordered_set<int64_t> covered;
    while (next_hint_ < hints_.size()) {
      int64_t id = -hints_[next_hint_++];
      auto partner = live_.find(id);
      if (partner == live_.end() || !holds(partner->second, pivot ^ 1))
        return "names clause " + std::to_string(id) + ", which is no RAT partner of it";
      bool conflict = !falsify(clauses_[partner->second], pivot ^ 1);
      if (std::string fault = follow_hints(conflict); !fault.empty()) return fault;
      if (!conflict) return "is not RAT: the hints fail for clause " + std::to_string(id);
      trail_.shrink(shared);
      covered.insert(id);
    }
    if (covered.size() == occurrences(pivot ^ 1)) return "";
    for (auto [id, ref] : live_) {
      if (covered.count(id) || !holds(ref, pivot ^ 1)) continue;
      if (falsify(clauses_[ref], pivot ^ 1))
        return "does not follow from its hints, and is not RAT: there are none for clause " +
               std::to_string(id);
      trail_.shrink(shared);
    }
    return "";
  }

  // Takes the hints up to the next block. Those after a conflict are passed over.
  std::string follow_hints(bool& conflict) {
    for (; next_hint_ < hints_.size() && hints_[next_hint_] > 0; next_hint_++) {
      if (conflict) continue;
      auto fault = [&](const char* what) {
        return "has the hint " + std::to_string(hints_[next_hint_]) + ", which is " + what;
      };
      auto hint = live_.find(hints_[next_hint_]);
      if (hint == live_.end()) return fault("no clause at that point");
      Lit unit = NO_LITERAL;
      for (Lit lit : clauses_[hint->second]) {
        if (trail_.is_false(lit)) continue;
        if (unit != NO_LITERAL || trail_.is_true(lit)) return fault("neither unit nor false");
        unit = lit;
      }
      if (unit == NO_LITERAL) conflict = true;
      else trail_.assign(unit);
    }
    return "";
  }

  // Makes the literals false, but for one. Returns false if one of them is true already.
  bool falsify(Clause& clause, Lit spared) {
    for (Lit lit : clause)
      if (lit != spared && !trail_.assume_false(lit)) return false;
    return true;
  }

  bool holds(Ref ref, Lit lit) {
    return std::find(clauses_[ref].begin(), clauses_[ref].end(), lit) != clauses_[ref].end();
  }

  size_t& occurrences(Lit lit) {
    if (lit >= occurrences_.size()) occurrences_.resize(clauses_.literal_count());
    return occurrences_[lit];
  }

  void insert(int64_t id, Ref ref) {
    live_[id] = ref;
    refuted_ |= clauses_[ref].size == 0;
    for (Lit lit : clauses_[ref]) occurrences(lit)++;
  }

  void erase(int64_t id) {
    auto found = live_.find(id);
    if (found == live_.end()) return;
    for (Lit lit : clauses_[found->second]) occurrences(lit)--;
    live_.erase(found);
  }

  Clauses& clauses_;
  Trail trail_;
  std::unordered_map<int64_t, Ref> live_;
  std::vector<size_t> occurrences_;  // By literal: how many live clauses hold it.
  std::vector<int64_t> literals_, hints_;
  size_t next_hint_ = 0;
  int64_t last_id_ = 0;
  bool refuted_ = false;
};
