// DRAT, checked backwards: find the first conflict, then check only the lemmas that led to it.
// The method is that of Heule, Hunt and Wetzler, "Trimming while checking clausal proofs" (2013).
#pragma once

#include <optional>

#include "database.h"
#include "detect.h"
#include "drat_proof.h"

class DratChecker {
 public:
  DratChecker(Formula& formula, Scanner scanner, Format format)
      : formula_(formula),
        proof_(formula, scanner, format == Format::frat),
        database_(formula.clauses),
        allows_rat_(format != Format::rup) {}

  // Each of these two may be called once, and returns what is wrong with the proof, if anything.
  std::optional<Invalid> check_backwards() {
    if (add_inputs(LIKELY)) return std::nullopt;
    size_t count = 0;
    Ref conflict = NO_CLAUSE;
    while (!conflict && count < proof_.steps.size()) conflict = apply(proof_.steps[count++], OTHER);
    if (!conflict) return fault_at(count);
    database_.turn_back(conflict);
    while (count--) {
      Step step = proof_.steps[count];
      if (step.deletes) {
        if (step.ref) database_.undo_remove(step.ref);
        continue;
      }
      database_.undo_add();
      if (formula_.clauses[step.ref].tier == CORE && !follows(step)) return fault_at(count);
    }
    return std::nullopt;
  }

  // Going backwards meets the last bad step. This checks every lemma in turn, to find the first.
  std::optional<Invalid> first_bad_step() {
    add_inputs(CORE);
    for (size_t index = 0; index < proof_.steps.size(); index++) {
      Step& step = proof_.steps[index];
      if (!step.deletes && !follows(step)) return fault_at(index);
      if (apply(step, CORE)) break;
    }
    return std::nullopt;
  }

 private:
  // Returns whether the instance alone propagates to a conflict.
  bool add_inputs(Tier tier) {
    for (Ref input : formula_.inputs)
      if (database_.add(input, tier)) return true;
    return false;
  }

  Ref apply(Step& step, Tier tier) {
    if (!step.deletes) return database_.add(step.ref, tier);
    if (step.ref && !database_.remove(step.ref)) step.ref = NO_CLAUSE;
    return NO_CLAUSE;
  }

  // The pivot should be the first literal, but some solvers reorder; any pivot is sound.
  bool follows(Step step) {
    Clause& lemma = formula_.clauses[step.ref];
    if (database_.is_rup(step.ref)) return true;
    if (!allows_rat_ || lemma.size == 0) return false;
    if (database_.is_rat(step.ref, step.pivot)) return true;
    return std::any_of(lemma.begin(), lemma.end(), [&](Lit pivot) {
      return pivot != step.pivot && database_.is_rat(step.ref, pivot);
    });
  }

  Invalid fault_at(size_t index) {
    if (proof_.first_witness <= index) throw witnesses_unsupported("DPR or DSR");
    return index == proof_.steps.size() ? unfinished() : proof_.underivable(index);
  }

  Formula& formula_;
  DratProof proof_;
  Database database_;
  bool allows_rat_;
};
