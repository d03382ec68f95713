// LRAT: each lemma lists the clauses that propagate, in order, so nothing is searched for.
#pragma once

#include <unordered_set>

#include "formula.h"
#include "id_table.h"
#include "trail.h"
#include "witness.h"

class LratChecker {
 public:
  LratChecker(Formula& formula, Scanner scanner)
      : clauses_(formula.clauses),
        scanner_(scanner),
        trail_(0),
        live_(formula.inputs.size(), scanner) {
    for (Ref input : formula.inputs) insert(++last_id_, input);
  }

  void check() {
    for (size_t step = 1; !refuted_; step++) {
      if (scanner_.at_end()) throw unfinished();
      size_t offset = scanner_.offset();
      std::string fault = take_step();
      if (fault.empty()) continue;
      if (met_witness_) throw witnesses_unsupported("LPR or LSR");
      throw bad_clause(scanner_.step_at(step, offset), literals_, fault);
    }
  }

 private:
  // Returns what is wrong with the step, or nothing. So do the functions that it calls.
  std::string take_step() {
    char kind = scanner_.kind('a');
    if (kind != 'a' && kind != 'd') scanner_.fail_at_kind(kind);
    int64_t id = kind == 'd' ? 0 : scanner_.number();
    if (kind == 'a' && !scanner_.binary()) kind = scanner_.kind('a');
    if (kind == 'd') {
      scanner_.list(hints_);
      for (int64_t deleted : hints_) erase(deleted);
      return "";
    }
    if (kind != 'a') scanner_.fail_at_kind(kind);
    scanner_.list(literals_);
    scanner_.list(hints_);
    met_witness_ |= has_witness(literals_);
    if (id <= last_id_) return "but its number is not above those of the earlier clauses";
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
    return lemma.size == 0 ? NOT_IMPLIED : justify_by_rat(lemma[0]);
  }

  // Each live clause with the negated pivot needs a block of hints: minus its id, then a chain.
  std::string justify_by_rat(Lit pivot) {
    uint32_t shared = trail_.size();
    std::unordered_set<int64_t> covered;
    while (next_hint_ < hints_.size()) {
      int64_t id = -hints_[next_hint_++];
      Ref partner = live_[id];
      if (!partner || !clauses_[partner].holds(pivot ^ 1))
        return bad_hint(-id, "names no clause with the negation of the first literal");
      bool conflict = !falsify(clauses_[partner], pivot ^ 1);
      if (std::string fault = follow_hints(conflict); !fault.empty()) return fault;
      if (!conflict) return NOT_IMPLIED;
      trail_.shrink(shared);
      covered.insert(id);
    }
    if (covered.size() == occurrences(pivot ^ 1)) return "";
    // A partner needs no block if its resolvent is satisfied already.
    bool needs_block = live_.any_of([&](int64_t id, Ref ref) {
      trail_.shrink(shared);
      return clauses_[ref].holds(pivot ^ 1) && !covered.count(id) &&
             falsify(clauses_[ref], pivot ^ 1);
    });
    return needs_block ? NOT_IMPLIED : "";
  }

  // Takes the hints up to the next block. Those after a conflict are passed over, and so are
  // those that are satisfied already, since CaDiCaL repeats hints.
  std::string follow_hints(bool& conflict) {
    for (; next_hint_ < hints_.size() && hints_[next_hint_] > 0; next_hint_++) {
      if (conflict) continue;
      Ref hint = live_[hints_[next_hint_]];
      if (!hint) return bad_hint(hints_[next_hint_], "names a deleted or missing clause");
      Lit unit = NO_LITERAL;
      size_t open = 0;
      bool satisfied = false;
      for (Lit lit : clauses_[hint]) {
        if (trail_.is_false(lit)) continue;
        satisfied |= trail_.is_true(lit);
        unit = lit, open++;
      }
      if (satisfied) continue;
      if (open > 1) return bad_hint(hints_[next_hint_], "names a clause that is not unit yet");
      if (open == 0) conflict = true;
      else trail_.assign(unit);
    }
    return "";
  }

  static std::string bad_hint(int64_t hint, const char* fault) {
    return "but its hint " + std::to_string(hint) + " " + fault;
  }

  // Makes the literals false, but for one. Returns false if one of them is true already.
  bool falsify(Clause& clause, Lit spared) {
    for (Lit lit : clause)
      if (lit != spared && !trail_.assume_false(lit)) return false;
    return true;
  }

  size_t& occurrences(Lit lit) {
    if (lit >= occurrences_.size()) occurrences_.resize(clauses_.literal_count());
    return occurrences_[lit];
  }

  void insert(int64_t id, Ref ref) {
    live_.set(id, ref);
    refuted_ |= clauses_[ref].size == 0;
    for (Lit lit : clauses_[ref]) occurrences(lit)++;
  }

  void erase(int64_t id) {
    if (!live_[id]) return;
    for (Lit lit : clauses_[live_[id]]) occurrences(lit)--;
    live_.erase(id);
  }

  static constexpr const char* NOT_IMPLIED = "which does not follow from the clauses that it names";

  Clauses& clauses_;
  Scanner scanner_;
  Trail trail_;
  IdTable live_;
  std::vector<size_t> occurrences_;  // By literal: how many live clauses hold it.
  Numbers literals_, hints_;
  size_t next_hint_ = 0;
  int64_t last_id_ = 0;
  bool refuted_ = false, met_witness_ = false;
};
